using System.Globalization;
using System.Text.RegularExpressions;
using FractionalEpi.Arithmetic;
using FractionalEpi.Verification.Claims;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Axis = FractionalEpi.Verification.Claims.Axis;
using Series = FractionalEpi.Verification.Claims.Series;

namespace FractionalEpi.Reports.Plots;

/// <summary>Draws a <see cref="Figure"/> with OxyPlot. Curves differ in dash and marker as well as in colour.</summary>
internal static partial class SvgPlot
{
    private const int Width = 480;
    private const int MaxLabel = 58;

    /// <summary>Stands for the page's text colour, which differs in dark mode.</summary>
    private static readonly OxyColor Ink = OxyColor.FromRgb(1, 2, 3);

    /// <summary>After Okabe and Ito, and legible on white and on near-black.</summary>
    private static readonly OxyColor[] Palette =
    [
        .. "#2b8cce #e07b00 #0a9e73 #cc5fa0 #8d75d8 #b59a00 #3fb3c4 #8a8a8a".Split(' ').Select(OxyColor.Parse),
    ];
    private static readonly LineStyle[] Dashes =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.DashDot,
        LineStyle.Dot,
        LineStyle.LongDash,
        LineStyle.DashDotDot,
    ];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Triangle,
        MarkerType.Square,
        MarkerType.Diamond,
    ];

    /// <summary>A file of its own, black on white.</summary>
    public static string Document(Figure figure) =>
        Inline(figure, "plot")
            .Replace("currentColor", "#222", StringComparison.Ordinal)
            .Replace("<svg ", $"<svg width=\"{1.5 * Width}\" style=\"background:#fff\" ", StringComparison.Ordinal)
        + "\n";

    /// <param name="figure">The data.</param>
    /// <param name="id">Unique on the page: clip paths are found by id, and a shared one would cut other plots' curves.</param>
    public static string Inline(Figure figure, string id)
    {
        PlotModel model = Model(figure);
        int labels = model.Series.Sum(series => Math.Min(Width, 40 + (7 * (series.Title?.Length ?? 0))));
        int height = (figure.Y.Label.Length == 0 ? 110 : 290) + (20 * Math.Min(12, 1 + (labels / 380)));
        string svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new RoughTextMeasurer());
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // Only tags are touched, never the text between them.
        body = Tag()
            .Replace(body, tag =>
                Fraction()
                    .Replace(tag.Value, "$1")
                    .Replace("rgb(1,2,3)", "currentColor", StringComparison.Ordinal)
                    .Replace("\"clipPath", $"\"{id}-clip", StringComparison.Ordinal)
                    .Replace("#clipPath", $"#{id}-clip", StringComparison.Ordinal)
                    .Trim()
            );
        string label = System.Net.WebUtility.HtmlEncode(PlainText.OneLine(figure.Caption));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" role=\"img\" aria-label=\"{label}\">{body}";
    }

    private static PlotModel Model(Figure figure)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
            TextColor = Ink,
            PlotAreaBorderColor = Ink,
            Padding = new(4, 8, 14, 4),
        };
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 12,
                LegendPadding = 2,
                LegendItemSpacing = 14,
                LegendLineSpacing = 3,
                LegendMaxHeight = 240,
            }
        );
        bool Drawable((double X, double Y) p) =>
            Math.Abs(p.X) < 1e300
            && Math.Abs(p.Y) < 1e300
            && (p.X > 0 || !figure.X.IsLogarithmic)
            && (p.Y > 0 || !figure.Y.IsLogarithmic);
        (double X, double Y)[] all =
        [
            .. figure
                .Series.SelectMany(series => series.Points)
                .Concat(
                    figure
                        .Regions.SelectMany(region => region.Cells)
                        .SelectMany(c => new[] { (c.X0, c.Y0), (c.X1, c.Y1) })
                )
                .Where(Drawable),
        ];
        bool isMap = figure.Regions.Count > 0;
        model.Axes.Add(
            Scale(
                figure.X,
                AxisPosition.Bottom,
                [.. all.Select(p => p.X)],
                isMap ? 0
                    : figure.Y.Label.Length == 0 ? 0.3
                    : 0.01
            )
        );
        model.Axes.Add(Scale(figure.Y, AxisPosition.Left, [.. all.Select(p => p.Y)], isMap ? 0 : 0.05));
        foreach (Region region in figure.Regions.Where(region => region.Cells.Count > 0 && region.Shade != Shade.Clear))
        {
            OxyColor fill = OxyColor.Parse(
                region.Shade switch
                {
                    Shade.Best => "#2166ac",
                    Shade.Good => "#92c5de",
                    Shade.Fair => "#f3dd8c",
                    Shade.Poor => "#f0a884",
                    Shade.Bad => "#b2182b",
                    _ => "#b5b5b5",
                }
            );
            var cells = new RectangleBarSeries
            {
                Title = region.Label,
                FillColor = fill,
                StrokeColor = fill,
                StrokeThickness = 0.6,
                LabelFormatString = null,
            };
            region.Cells.ToList().ForEach(c => cells.Items.Add(new(c.X0, c.Y0, c.X1, c.Y1)));
            model.Series.Add(cells);
        }

        int curve = -1;
        foreach (Series series in figure.Series)
        {
            curve += series.Stroke is Stroke.Guide or Stroke.Witness && curve >= 0 ? 0 : 1;
            bool isLine = series.Stroke is not (Stroke.Points or Stroke.Witness);
            OxyColor colour =
                series.Stroke == Stroke.Witness ? OxyColor.Parse("#e0303a") : Palette[curve % Palette.Length];
            var line = new LineSeries
            {
                Title = Shorten(series.Label),
                Color = colour,
                StrokeThickness = series.Stroke == Stroke.Guide ? 1 : 1.8,
                LineStyle =
                    !isLine ? LineStyle.None
                    : series.Stroke == Stroke.Line ? Dashes[curve % Dashes.Length]
                    : series.Stroke == Stroke.Dashed ? LineStyle.Dash
                    : LineStyle.Solid,
                MarkerType =
                    isLine ? MarkerType.None
                    : series.Stroke == Stroke.Witness ? MarkerType.Diamond
                    : Markers[curve % Markers.Length],
                MarkerFill = colour,
                MarkerStroke = series.Stroke == Stroke.Witness ? OxyColors.White : OxyColors.Undefined,
                MarkerSize =
                    series.Stroke == Stroke.Witness ? 5
                    : series.Points.Count > 30 ? 2
                    : 4,
                MinimumSegmentLength = 3,
            };
            line.Points.AddRange(
                series.Points.Select(p => Drawable(p) ? new DataPoint(p.X, p.Y) : DataPoint.Undefined)
            );
            model.Series.Add(line);
        }

        return model;
    }

    private static OxyPlot.Axes.Axis Scale(Axis axis, AxisPosition position, double[] values, double padding)
    {
        double[] span = [.. values.DefaultIfEmpty(1).Select(value => axis.IsLogarithmic ? Math.Log10(value) : value)];
        double low = span.Min(),
            high = span.Max(),
            size = Math.Max(Math.Abs(low), Math.Abs(high));

        // A range that doubles cannot subdivide would leave OxyPlot without ticks.
        double room =
            high - low > 1e-12 * size && high - low > 1e-290 ? padding * (high - low)
            : size > 1e-290 ? 0.1 * size
            : 1;
        int digits = axis.IsLogarithmic
            ? 3
            : (int)Math.Clamp(3 + Math.Log10(size / (high - low + (2 * room)) + 1), 4, 15);
        OxyPlot.Axes.Axis scale = axis.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        (scale.Minimum, scale.Maximum) = axis.IsLogarithmic
            ? (Math.Pow(10, low - room), Math.Pow(10, high + room))
            : (low - room, high + room);
        (scale.Position, scale.Title, scale.IsAxisVisible) = (position, Shorten(axis.Label), axis.Label.Length > 0);
        (scale.TicklineColor, scale.MinorTickSize, scale.MajorTickSize, scale.IntervalLength) = (
            Ink,
            0,
            4,
            position == AxisPosition.Left ? 40 : 50 + (5 * digits)
        );
        scale.LabelFormatter = value =>
            axis.IsLogarithmic && value is < 0.01 or > 1000
                ? value.ToString("0.#e0", CultureInfo.InvariantCulture)
                : DecimalText.Of(DecimalText.Round(value, digits), Math.Max(digits, 6));
        return scale;
    }

    private static string Shorten(string label) =>
        PlainText.OneLine(label) is var line && line.Length > MaxLabel
            ? PlainText.Clean($"{line[..(MaxLabel - 1)]}…")
            : line;

    [GeneratedRegex(@"\s*<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"(\d\.\d)\d+")]
    private static partial Regex Fraction();

    /// <summary>OxyPlot's own measurer knows no Greek. The reader's font is unknown anyway, so an average width serves.</summary>
    private sealed class RoughTextMeasurer : RenderContextBase
    {
        public override int ClipCount => 0;

        public override OxySize MeasureText(
            string text,
            string? fontFamily = null,
            double fontSize = 10,
            double fontWeight = 500
        ) =>
            new(
                fontSize
                    * (text ?? "").Sum(c =>
                        " .,;:()[]|il1′".Contains(c, StringComparison.Ordinal) ? 0.42
                        : char.IsUpper(c) || c is '=' or '+' or 'm' ? 0.76
                        : 0.62
                    ),
                fontSize * 1.2
            );

        public override void DrawLine(
            IList<ScreenPoint> points,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[]? dashArray,
            LineJoin lineJoin
        ) => throw new NotSupportedException();

        public override void DrawPolygon(
            IList<ScreenPoint> points,
            OxyColor fill,
            OxyColor stroke,
            double thickness,
            EdgeRenderingMode edgeRenderingMode,
            double[]? dashArray,
            LineJoin lineJoin
        ) => throw new NotSupportedException();

        public override void DrawText(
            ScreenPoint p,
            string text,
            OxyColor fill,
            string? fontFamily,
            double fontSize,
            double fontWeight,
            double rotation,
            HorizontalAlignment horizontalAlignment,
            VerticalAlignment verticalAlignment,
            OxySize? maxSize
        ) => throw new NotSupportedException();

        public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

        public override void PopClip() => throw new NotSupportedException();
    }
}
