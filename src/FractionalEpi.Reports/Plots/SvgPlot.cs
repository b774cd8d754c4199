using System.Net;
using System.Text.RegularExpressions;
using FractionalEpi.Verification.Claims;
using OxyPlot;

namespace FractionalEpi.Reports.Plots;

/// <summary>Draws a <see cref="Figure"/> as SVG, with OxyPlot. Sizes are in pixels.</summary>
internal static partial class SvgPlot
{
    private const int Width = 480;

    /// <summary>A plot in a file of its own is shown this many times as large as on a page.</summary>
    private const double DocumentZoom = 1.5;

    /// <summary>The height without the legend.</summary>
    private const int PlotHeight = 290;

    /// <summary>The same for a figure without a vertical axis, which is a strip.</summary>
    private const int StripHeight = 110;

    // The legend's size is needed before OxyPlot lays it out, so it is estimated from these.
    private const int LegendSymbolWidth = 40;
    private const int LegendCharacterWidth = 7;
    private const int LegendRowWidth = 380;

    /// <summary>A file of its own, black on white.</summary>
    public static string Document(Figure figure)
    {
        string opening = $"<svg width=\"{DocumentZoom * Width}\" style=\"background:#fff\" ";
        string svg = Inline(figure, id: "plot")
            .Replace("currentColor", "#222", StringComparison.Ordinal)
            .Replace("<svg ", opening, StringComparison.Ordinal);
        return svg + "\n";
    }

    /// <summary>An element for a page, which takes the page's text colour and scales with it.</summary>
    /// <param name="figure">The data.</param>
    /// <param name="id">
    /// Unique on the page: clip paths are found by id, and a shared one would cut other plots' curves.
    /// </param>
    public static string Inline(Figure figure, string id)
    {
        PlotModel model = FigureModel.Of(figure);
        int height = (FigureModel.IsStrip(figure) ? StripHeight : PlotHeight) + LegendHeight(model);
        string svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new RoughTextMeasurer());

        // Only tags are touched, never the text between them.
        string body = Tag().Replace(AfterOpeningTag(svg), tag => Rewrite(tag.Value, id));
        string label = WebUtility.HtmlEncode(PlainText.OneLine(figure.Caption));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" "
            + $"role=\"img\" aria-label=\"{label}\">{body}";
    }

    private static int LegendHeight(PlotModel model)
    {
        static int EntryWidth(string? title) =>
            Math.Min(Width, LegendSymbolWidth + (LegendCharacterWidth * (title?.Length ?? 0)));

        int totalWidth = model.Series.Sum(series => EntryWidth(series.Title));
        int rows = Math.Min(PlotStyle.MaxLegendRows, 1 + (totalWidth / LegendRowWidth));
        return PlotStyle.LegendRowHeight * rows;
    }

    private static string AfterOpeningTag(string svg)
    {
        int start = svg.IndexOf("<svg", StringComparison.Ordinal);
        int end = svg.IndexOf('>', start);
        return svg[(end + 1)..];
    }

    /// <summary>Cuts numbers to one decimal, puts the text colour for the ink, and renames the clip paths.</summary>
    private static string Rewrite(string tag, string id) =>
        LongDecimal()
            .Replace(tag, "$1")
            .Replace(PlotStyle.InkInSvg, "currentColor", StringComparison.Ordinal)
            .Replace("\"clipPath", $"\"{id}-clip", StringComparison.Ordinal)
            .Replace("#clipPath", $"#{id}-clip", StringComparison.Ordinal)
            .Trim();

    /// <summary>A tag with the white space before it.</summary>
    [GeneratedRegex(@"\s*<[^>]*>")]
    private static partial Regex Tag();

    /// <summary>A number with several decimals. The group ends at the first of them.</summary>
    [GeneratedRegex(@"(\d\.\d)\d+")]
    private static partial Regex LongDecimal();
}
