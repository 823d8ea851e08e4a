using ScottPlot;
using SweepCluster.Reports.Data;

namespace SweepCluster.Reports.Plotting;

/// <summary>How a curve is drawn. Pattern and shape repeat the colour, for grey print and for the colour-blind.</summary>
internal sealed record Pen(Color Color, LinePattern Pattern, MarkerShape Shape = MarkerShape.FilledCircle, float Width = 1.8f)
{
    public Pen Dots => this with { Shape = MarkerShape.FilledCircle };

    public LineStyle LineStyle =>
        new()
        {
            Color = Color,
            Width = Width,
            Pattern = Pattern,
        };
}

/// <summary>The colours of Okabe and Ito, which stay distinct under the common kinds of colour blindness.</summary>
internal static class Theme
{
    public static readonly Color Black = Color.FromHex("#1a1a1a");
    public static readonly Color Grey = Color.FromHex("#707070");
    public static readonly Color Faint = Color.FromHex("#ececec");
    public static readonly Color Blue = Color.FromHex("#0072b2");
    public static readonly Color Vermilion = Color.FromHex("#d55e00");
    public static readonly Color Green = Color.FromHex("#009e73");
    public static readonly Color PaleGreen = Color.FromHex("#dcf2ea");
    public static readonly Color PaleVermilion = Color.FromHex("#fbe6d8");
    public static readonly Color Silver = Color.FromHex("#c4c4c4");

    public static readonly LinePattern Dashed = new([7, 4], 0, "dashed");
    public static readonly LinePattern Dotted = new([2, 3], 0, "dotted");
    public static readonly LinePattern DashDot = new([9, 3, 2, 3], 0, "dash-dot");

    private static readonly Color[] Cycle =
    [
        Blue,
        Vermilion,
        Green,
        Color.FromHex("#cc79a7"),
        Color.FromHex("#e69f00"),
        Color.FromHex("#56b4e9"),
        Grey,
    ];

    private static readonly LinePattern[] Patterns = [Dashed, DashDot, Dotted];

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenDiamond,
        MarkerShape.Asterisk,
    ];

    /// <summary>How many curves can each have a colour of their own.</summary>
    public static int Distinct => Cycle.Length;

    public static Pen Guide { get; } = new(Grey, Dotted, Width: 1.4f);

    public static Pen Reference { get; } = new(Black, LinePattern.Solid);

    public static Pen Nth(int index) =>
        new(Cycle[index % Cycle.Length], Patterns[index % Patterns.Length], Shapes[index % Shapes.Length]);

    /// <summary>Black or white, whichever can be read on a fill. ScottPlot's luminance overflows for a bright yellow.</summary>
    public static Color InkOn(Color fill) => (0.3 * fill.R) + (0.59 * fill.G) + (0.11 * fill.B) < 135 ? Colors.White : Black;

    /// <summary>For curves that are in order, as of times: from light green to dark violet.</summary>
    public static Color Ordered(int index, int count) =>
        new ScottPlot.Colormaps.Viridis().GetColor(count == 1 ? 0.35 : 0.85 - (0.75 * index / (count - 1)));

    /// <summary>A point without a value is grey or black, which no colour scale has.</summary>
    public static (string Name, Color Fill, MarkerShape Shape) Of(CellStatus status) =>
        status switch
        {
            CellStatus.Absent => ("no result", Colors.Transparent, MarkerShape.None),
            CellStatus.Skipped => ("skipped", Silver, MarkerShape.OpenTriangleDown),
            CellStatus.Undefined => ("undefined", Color.FromHex("#6e6e6e"), MarkerShape.Cross),
            CellStatus.Failed => ("failed", Colors.Black, MarkerShape.Eks),
            CellStatus.NotGiven => ("not given", Color.FromHex("#dedede"), MarkerShape.OpenTriangleUp),
            CellStatus.Zero => ("zero", Colors.White, MarkerShape.OpenCircle),
            CellStatus.AlwaysTrue => ("always true", Color.FromHex("#e6e6e6"), MarkerShape.OpenSquare),
            CellStatus.NeverTrue => ("never true", Color.FromHex("#3c3c3c"), MarkerShape.Asterisk),
            _ => ("not compared", Color.FromHex("#9a9a9a"), MarkerShape.VerticalBar),
        };
}
