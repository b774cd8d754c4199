using OxyPlot;

namespace FractionalEpi.Reports.Plots;

/// <summary>
/// Measures text and draws nothing. OxyPlot's own measurer knows no Greek. The reader's font is unknown anyway, so
/// average widths serve.
/// </summary>
internal sealed class RoughTextMeasurer : RenderContextBase
{
    // Sizes in units of the font size.
    private const double NarrowWidth = 0.42;
    private const double UsualWidth = 0.62;
    private const double WideWidth = 0.76;
    private const double LineHeight = 1.2;

    private const string NarrowCharacters = " .,;:()[]|il1′";

    public override int ClipCount => 0;

    public override OxySize MeasureText(
        string text,
        string? fontFamily = null,
        double fontSize = 10,
        double fontWeight = 500
    ) => new(fontSize * (text ?? "").Sum(WidthOf), fontSize * LineHeight);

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

    private static double WidthOf(char c)
    {
        if (NarrowCharacters.Contains(c, StringComparison.Ordinal))
        {
            return NarrowWidth;
        }

        bool isWide = char.IsUpper(c) || c is '=' or '+' or 'm';
        return isWide ? WideWidth : UsualWidth;
    }
}
