using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>Every outcome of a draw with its chance, however small.</summary>
internal static class DrawOutcomes
{
    public const int Limit = 200_000;

    // A count of 0 that is less likely than e to minus this is out of the exponential's reach, and so are all within the limit.
    private const double DeepestZero = 1e9;
    private const double Negligible = 1e-18;

    // A tail that is more of the law than this loses nothing by a subtraction. Any other is the sum of its terms.
    private const double LeastSubtracted = 0.1;

    // In the variable of the quadrature: how closely a break is found, and where every draw has come to the end of its range.
    private const double BreakWidth = 1e-11;
    private const double Outermost = 700;
    private const int SpacingsPerPanel = 4;

    private static readonly GaussLegendreRule Gauss = new(0, 1, 8);

    public static NoAnswerException TooMany() =>
        NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            "the outcomes of a draw are over the limit of 2e5; use fewer sizes, or ssa or splitting"
        );

    /// <summary>Writes the chances of 0, 1, … of a count. The last stands for itself and all above it.</summary>
    /// <param name="last">From which on all counts have the same effect; infinite if there is no such count.</param>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideVector Counts(DrawLaw law, double last, DrawGrid grid, WideVector chances)
    {
        // P(k + 1)/P(k) = scale·(start + slope·k)/(k + 1).
        var (kind, a, b) = law;
        var (logOfNone, scale, start, slope) = kind switch
        {
            DrawKind.Binomial => (a * DrawLaw.Log1p(-b), b / (1 - b), a, -1.0),
            DrawKind.Poisson => (-a, a, 1, 0),
            _ => (-b * DrawLaw.Log1p(a / b), a / (a + b), b, 1),
        };
        double Ratio(double k) => scale * (start + (slope * k)) / (k + 1);

        // What follows a term is at most this many times the term; infinite while the terms still rise.
        double Rest(double k) =>
            Math.Max(Ratio(k), slope * scale) is < 1 and var ratio ? ratio / (1 - ratio) : double.PositiveInfinity;

        var none = logOfNone < -DeepestZero ? default : PortableMath.Exp(logOfNone);
        last = kind == DrawKind.Binomial ? Math.Min(last, a) : last;
        if (double.IsInfinity(last))
        {
            grid.HidesOutcomes = true;
            var least = PortableMath.Exp(-grid.Depth);
            var term = none;
            for (
                last = 0;
                last <= Limit && !(Rest(last) < 1e300 && (term * new WideNumber(Rest(last))).CompareTo(least) < 0);
                last++
            )
            {
                term *= new WideNumber(Ratio(last));
            }
        }

        var end = last <= Limit ? (int)last : throw TooMany();
        chances.SetSeries(none, end + 1, scale, start, slope);
        var isSmall = double.IsFinite(Rest(end)) && chances[end].ToDouble() * (1 + Rest(end)) < LeastSubtracted;
        if (!isSmall && 1 - chances.Sum(0, end).ToDouble() is > LeastSubtracted and var tail)
        {
            chances[end] = new(tail);
            return chances;
        }

        var series = 1.0;
        for (var share = 1.0; share * Rest(last) > Negligible * series; last++)
        {
            share *= last < 100.0 * Limit ? Ratio(last) : throw TooMany();
            series += share;
        }

        chances[end] *= new WideNumber(series);
        return chances;
    }

    /// <summary>
    /// The nodes and weights of a quadrature, in a variable u in which the density is smooth and log-concave on the whole line: the
    /// draw itself, its logarithm or its logit. For a smooth integrand it is the trapezoid rule, whose error then falls
    /// exponentially with the spacing. Any other is cut at its breaks, and each piece has Gauss's rule.
    /// </summary>
    /// <param name="pieceOf">Is the same for two values with no break between them; null if there are no breaks.</param>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static (double Value, WideNumber Chance)[] Nodes(DrawLaw law, DrawGrid grid, Func<double, long>? pieceOf = null)
    {
        grid.HasNodes = true;
        var spacing = grid.Spacing * Math.Min(1, SdOfVariable(law)) * (pieceOf is null ? 1 : SpacingsPerPanel);
        int CountSpacings(int direction)
        {
            var count = 1;
            while (At(law, direction * count * spacing).Log > -grid.Depth)
            {
                count += count < Limit ? 1 : throw TooMany();
            }

            return count;
        }

        var below = CountSpacings(-1);
        var points = Enumerable.Range(-below, below + CountSpacings(1) + 1).Select(i => i * spacing).ToArray();
        var weighted = pieceOf is null
            ? points[1..^1].Select(u => (U: u, Weight: 1.0))
            : CutAtBreaks(points, u => pieceOf(At(law, u).Value), grid);
        (double Value, WideNumber Chance)[] nodes =
        [
            .. from each in weighted
            let node = At(law, each.U)
            select (node.Value, PortableMath.Exp(node.Log) * new WideNumber(each.Weight)),
        ];
        var total = nodes.Sum(node => node.Chance);
        return Array.ConvertAll(nodes, node => (node.Value, node.Chance / total));
    }

    private static IEnumerable<(double U, double Weight)> CutAtBreaks(double[] points, Func<double, long> pieceAt, DrawGrid grid)
    {
        List<double> edges = [points[0]];
        void Search(double low, long ofLow, double high, long ofHigh)
        {
            var middle = (low + high) / 2;
            if (ofLow != ofHigh && high - low < BreakWidth)
            {
                edges.Add(edges.Count * Gauss.Order < Limit ? middle : throw TooMany());
            }
            else if (ofLow != ofHigh)
            {
                var ofMiddle = pieceAt(middle);
                Search(low, ofLow, middle, ofMiddle);
                Search(middle, ofMiddle, high, ofHigh);
            }
        }

        var pieces = Array.ConvertAll(points, u => pieceAt(u));
        for (var i = 1; i < points.Length; i++)
        {
            Search(points[i - 1], pieces[i - 1], points[i], pieces[i]);
            edges.Add(points[i]);
        }

        grid.HidesOutcomes |=
            pieces[0] != pieceAt(Math.Min(points[0], -Outermost)) || pieces[^1] != pieceAt(Math.Max(points[^1], Outermost));
        return from edge in edges.Zip(edges.Skip(1))
               from i in Enumerable.Range(0, Gauss.Order)
               let width = edge.Second - edge.First
               select (edge.First + (width * Gauss.GetAbscissa(i)), width * Gauss.GetWeight(i));
    }

    private static double SdOfVariable(DrawLaw law) =>
        law.Kind switch
        {
            DrawKind.Gamma => Math.Sqrt(1 / law.A),
            DrawKind.Beta => Math.Sqrt((1 / law.A) + (1 / law.B)),
            _ => 1,
        };

    // With u counted from the mode, where the logarithm of the density is 0.
    private static (double Value, double Log) At(DrawLaw law, double u)
    {
        var (kind, a, b) = law;
        if (kind is DrawKind.Normal or DrawKind.LogNormal)
        {
            return (kind == DrawKind.Normal ? a + (b * u) : DrawLaw.Exp(a + (b * u)), -u * u / 2);
        }

        var rise = Math.Abs(u) < 0.3 ? PortableMath.Expm1(u) : DrawLaw.Exp(u) - 1;
        if (kind == DrawKind.Gamma)
        {
            return (a * b * DrawLaw.Exp(u), a * (u - rise));
        }

        var (left, right) = kind == DrawKind.Uniform ? (1, 1) : (a, b);
        var share = left / (left + right);
        var x = 1 / (1 + (right / left * DrawLaw.Exp(-u)));
        var logOfSum = u > 1 ? u + PortableMath.Log(share + ((1 - share) * DrawLaw.Exp(-u))) : DrawLaw.Log1p(share * rise);
        return (kind == DrawKind.Uniform ? a + ((b - a) * x) : x, (left * u) - ((left + right) * logOfSum));
    }
}
