using System.Globalization;
using FractionalEpi.Verification.Claims;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Series = FractionalEpi.Verification.Claims.Series;

namespace FractionalEpi.Reports.Plots;

/// <summary>Turns a <see cref="Figure"/> into OxyPlot's model of it. Sizes are in pixels.</summary>
internal static class FigureModel
{
    /// <summary>Larger coordinates are left out, so that an axis and its padding stay finite.</summary>
    private const double LargestCoordinate = 1e300;

    // The room on either side of the data, as a share of their range. A map has none, since its cells fill the frame.
    private const double HorizontalPadding = 0.01;
    private const double StripPadding = 0.3;
    private const double VerticalPadding = 0.05;

    /// <summary>A series of more points than this gets small markers, so that they do not run together.</summary>
    private const int MostLargeMarkers = 30;

    /// <summary>Whether the figure has no vertical axis.</summary>
    public static bool IsStrip(Figure figure) => figure.Y.Label.Length == 0;

    public static PlotModel Of(Figure figure)
    {
        PlotModel model = Blank();
        AddAxes(model, figure);
        foreach (Region region in figure.Regions.Where(region => region.Cells.Count > 0 && region.Shade != Shade.Clear))
        {
            model.Series.Add(Rectangles(region));
        }

        int curve = -1;
        foreach (Series series in figure.Series)
        {
            // A guide or a witness belongs to the curve before it, and does not use up a colour.
            bool belongsToPrevious = curve >= 0 && series.Stroke is Stroke.Guide or Stroke.Witness;
            if (!belongsToPrevious)
            {
                curve++;
            }

            model.Series.Add(Line(figure, series, curve));
        }

        return model;
    }

    private static PlotModel Blank()
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            DefaultFontSize = 13,
            TextColor = PlotStyle.Ink,
            PlotAreaBorderColor = PlotStyle.Ink,
            Padding = new(left: 4, top: 8, right: 14, bottom: 4),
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
                LegendMaxHeight = PlotStyle.MaxLegendRows * PlotStyle.LegendRowHeight,
            }
        );
        return model;
    }

    private static void AddAxes(PlotModel model, Figure figure)
    {
        (double X, double Y)[] points = [.. PointsAndCorners(figure).Where(point => IsDrawable(figure, point))];
        (double horizontal, double vertical) = Padding(figure);
        model.Axes.Add(PlotAxis.Of(figure.X, AxisPosition.Bottom, points.Select(point => point.X), horizontal));
        model.Axes.Add(PlotAxis.Of(figure.Y, AxisPosition.Left, points.Select(point => point.Y), vertical));
    }

    private static (double Horizontal, double Vertical) Padding(Figure figure)
    {
        bool isMap = figure.Regions.Count > 0;
        if (isMap)
        {
            return (0, 0);
        }

        return (IsStrip(figure) ? StripPadding : HorizontalPadding, VerticalPadding);
    }

    private static List<(double X, double Y)> PointsAndCorners(Figure figure)
    {
        List<(double X, double Y)> points = [.. figure.Series.SelectMany(series => series.Points)];
        foreach ((double x0, double x1, double y0, double y1) in figure.Regions.SelectMany(region => region.Cells))
        {
            points.Add((x0, y0));
            points.Add((x1, y1));
        }

        return points;
    }

    /// <summary>False for a NaN too.</summary>
    private static bool IsDrawable(Figure figure, (double X, double Y) point) =>
        Math.Abs(point.X) < LargestCoordinate
        && Math.Abs(point.Y) < LargestCoordinate
        && (point.X > 0 || !figure.X.IsLogarithmic)
        && (point.Y > 0 || !figure.Y.IsLogarithmic);

    private static RectangleBarSeries Rectangles(Region region)
    {
        // An outline in the colour of the fill closes the seams between cells.
        OxyColor fill = PlotStyle.Fill(region.Shade);
        var rectangles = new RectangleBarSeries
        {
            Title = region.Label,
            FillColor = fill,
            StrokeColor = fill,
            StrokeThickness = 0.6,
            LabelFormatString = null,
        };
        foreach ((double x0, double x1, double y0, double y1) in region.Cells)
        {
            rectangles.Items.Add(new(x0, y0, x1, y1));
        }

        return rectangles;
    }

    private static LineSeries Line(Figure figure, Series series, int curve)
    {
        OxyColor colour = PlotStyle.Colour(series.Stroke, curve);
        var line = new LineSeries
        {
            Title = PlotStyle.Shorten(series.Label),
            Color = colour,
            StrokeThickness = series.Stroke == Stroke.Guide ? 1 : 1.8,
            LineStyle = PlotStyle.Dash(series.Stroke, curve),
            MarkerType = PlotStyle.Marker(series.Stroke, curve),
            MarkerFill = colour,
            MarkerStroke = series.Stroke == Stroke.Witness ? OxyColors.White : OxyColors.Undefined,
            MarkerSize = MarkerSize(series),
            MinimumSegmentLength = 3,
        };
        foreach ((double X, double Y) point in series.Points)
        {
            line.Points.Add(IsDrawable(figure, point) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined);
        }

        return line;
    }

    private static double MarkerSize(Series series) =>
        series switch
        {
            { Stroke: Stroke.Witness } => 5,
            { Points.Count: > MostLargeMarkers } => 2,
            _ => 4,
        };
}
