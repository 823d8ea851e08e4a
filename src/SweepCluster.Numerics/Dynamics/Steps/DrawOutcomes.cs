using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>How closely an exact solution follows the draws that have no finite list of outcomes.</summary>
/// <param name="Spacing">Of the nodes of a continuous draw, in about its sds.</param>
/// <param name="Depth">Minus the logarithm of the chance that a draw's tail may have where it is cut off.</param>
internal sealed record DrawGrid(double Spacing, double Depth)
{
    public static DrawGrid Coarsest { get; } = new(0.7, 40);

    /// <summary>Whether a solution has cut a tail off.</summary>
    public bool HasCutTails { get; set; }

    /// <summary>Whether it has used the nodes of a continuous draw.</summary>
    public bool HasNodes { get; set; }
}

/// <summary>Every outcome of a draw with its chance, however small.</summary>
internal static class DrawOutcomes
{
    public const int Limit = 200_000;

    // A count of 0 that is less likely than e to minus this is out of the exponential's reach, and so are all within the limit.
    private const double DeepestZero = 1e9;
    private const double Negligible = 1e-18;

    public static NoAnswerException TooMany() =>
        NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            "the outcomes of a draw are over the limit of 2e5; use fewer sizes, or ssa or splitting"
        );

    /// <summary>The chances of 0, 1, … of a count. The last stands for itself and all above it.</summary>
    /// <param name="last">From which on all counts have the same effect; infinite if there is no such count.</param>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideVector Counts(DrawLaw law, double last, DrawGrid grid)
    {
        // P(k + 1)/P(k) = (start + slope·k)/(k + 1).
        var (kind, a, b) = law;
        var (logOfNone, start, slope) = kind switch
        {
            DrawKind.Binomial => (a * DrawLaw.Log1p(-b), a * b / (1 - b), -b / (1 - b)),
            DrawKind.Poisson => (-a, a, 0),
            _ => (-b * DrawLaw.Log1p(a / b), a * b / (a + b), a / (a + b)),
        };
        double Ratio(double k) => (kind == DrawKind.Binomial ? (k - a) * slope : start + (slope * k)) / (k + 1);

        // What follows a term is at most this many times the term; infinite while the terms still rise.
        double Rest(double k) => Math.Max(Ratio(k), slope) is < 1 and var ratio ? ratio / (1 - ratio) : double.PositiveInfinity;

        var isCut = double.IsInfinity(last) && kind != DrawKind.Binomial;
        grid.HasCutTails |= isCut;
        last = kind == DrawKind.Binomial ? Math.Min(last, a) : last;
        var least = PortableMath.Exp(-grid.Depth);
        var term = logOfNone < -DeepestZero ? default : PortableMath.Exp(logOfNone);
        var chances = new WideVector();
        var below = 0.0;
        var k = 0;
        for (; k < last && !(isCut && double.IsFinite(Rest(k)) && (term * new WideNumber(Rest(k))).CompareTo(least) < 0); k++)
        {
            chances[k < Limit ? k : throw TooMany()] = term;
            below += term.ToDouble();
            term *= new WideNumber(Ratio(k));
        }

        // A tail that is most of the law loses nothing by a subtraction. Any other is the sum of its terms.
        const double MostSubtracted = 0.9;
        var series = 1.0;
        var next = (double)k;
        for (var share = 1.0; below >= MostSubtracted && share * Rest(next) > Negligible * series; next++)
        {
            share *= next - k < 100.0 * Limit ? Ratio(next) : throw TooMany();
            series += share;
        }

        chances[k] = below < MostSubtracted ? new(1 - below) : term * new WideNumber(series);
        return chances;
    }

    /// <summary>
    /// The nodes and weights of the trapezoid rule, in a variable u in which the density is smooth and log-concave on the whole
    /// line: the draw itself, its logarithm or its logit. For a smooth integrand the error falls exponentially with the spacing.
    /// </summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static (double Value, WideNumber Chance)[] Nodes(DrawLaw law, DrawGrid grid)
    {
        var (kind, a, b) = law;
        var (left, right) = kind == DrawKind.Uniform ? (1, 1) : (a, b);
        var share = left / (left + right);
        var sd = kind switch
        {
            DrawKind.Normal or DrawKind.LogNormal => 1,
            DrawKind.Gamma => Math.Sqrt(1 / a),
            _ => Math.Sqrt((1 / left) + (1 / right)),
        };

        // With u counted from the mode, where the logarithm of the density is 0.
        (double Value, double Log) At(double u)
        {
            var rise = Math.Abs(u) < 0.3 ? PortableMath.Expm1(u) : DrawLaw.Exp(u) - 1;
            if (kind is DrawKind.Normal or DrawKind.LogNormal or DrawKind.Gamma)
            {
                return kind == DrawKind.Gamma
                    ? (a * b * DrawLaw.Exp(u), a * (u - rise))
                    : (kind == DrawKind.Normal ? a + (b * u) : DrawLaw.Exp(a + (b * u)), -u * u / 2);
            }

            var x = 1 / (1 + (right / left * DrawLaw.Exp(-u)));
            var logOfSum = u > 1 ? u + PortableMath.Log(share + ((1 - share) * DrawLaw.Exp(-u))) : DrawLaw.Log1p(share * rise);
            return (kind == DrawKind.Uniform ? a + ((b - a) * x) : x, (left * u) - ((left + right) * logOfSum));
        }

        grid.HasNodes = grid.HasCutTails = true;
        var spacing = grid.Spacing * Math.Min(1, sd);
        var nodes = new List<(double Value, WideNumber Chance)>();
        foreach (var direction in (int[])[-1, 1])
        {
            for (var i = Math.Max(0, -direction); At(direction * i * spacing) is var node && node.Log > -grid.Depth; i++)
            {
                nodes.Add(nodes.Count < Limit ? (node.Value, PortableMath.Exp(node.Log)) : throw TooMany());
            }
        }

        var total = nodes.Sum(node => node.Chance);
        return [.. nodes.Select(node => (node.Value, node.Chance / total))];
    }
}
