using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Allee;

/// <summary>The model of Be'er, Assaf and Meerson (2015): births λ(n) = r + B·n²/(n+N), deaths μ(n) = n + B·n²/K.</summary>
/// <param name="B">The reproduction rate, finite and not negative.</param>
/// <param name="R">The immigration rate r, finite and not negative.</param>
/// <param name="N">The scale of the Allee threshold, finite and positive.</param>
/// <param name="K">The scale of the carrying capacity, positive and possibly infinite.</param>
internal sealed record AlleeModel(double B, double R, double N, double K = double.PositiveInfinity) : Model, IBirthDeathModel
{
    public const string Name = "allee";

    public static IReadOnlyList<string> ParameterNames { get; } = ["B", "r", "N", "K"];

    public static ModelDefinition Shared { get; } =
        new(ParameterNames, ["n"], [Step("birth", 1, "r + B*n*n/(n + N)", Births), Step("death", -1, "n + B/K*n*n", Deaths)]);

    public override ModelDefinition Definition => Shared;

    public override double[] Values => [B, R, N, K];

    public override ContentKey Key => default(ContentKey).With(Name, B, R, N, K);

    public override Features Features => Features.None;

    /// <summary>γ = √(Nr/B), which decides the limit of the paper's formula that holds; null where it is not finite.</summary>
    public double? Gamma
    {
        get
        {
            var gamma = Math.Sqrt(N * R / B);
            return double.IsFinite(gamma) ? gamma : null;
        }
    }

    /// <summary>The paper's γ ≪ 1, γ ~ 1 and γ ≫ 1, with borders at 0.3 and 3.</summary>
    public string? Regime =>
        Gamma switch
        {
            null => null,
            < 0.3 => "low",
            <= 3 => "mid",
            _ => "high",
        };

    public bool AlwaysRises => R > 0;

    public IPassageLanes? Lanes => ExactLanes.Suits(this) ? ExactLanes.Instance : null;

    public override double DefaultStart => Arithmetic.Round(R);

    /// <summary>The colonized state, or with infinite K a size far past the threshold; null if there is no such state.</summary>
    public override double? DefaultTarget
    {
        get
        {
            if (B <= 1)
            {
                return null;
            }

            return double.IsPositiveInfinity(K) ? Arithmetic.Round(4 * N / (B - 1)) + 50
                : FixedPoints.Of(this).Colonized is { } colonized ? Arithmetic.Round(colonized)
                : null;
        }
    }

    /// <summary>What a parameter must be, if <paramref name="value"/> is not that; otherwise null.</summary>
    public static string? Violation(string parameter, double value) =>
        parameter switch
        {
            "B" or "r" when !(value >= 0 && double.IsFinite(value)) => "a finite number, 0 or more",
            "N" when !(value > 0 && double.IsFinite(value)) => "a finite number above 0",
            "K" when !(value > 0) => "a number above 0, or inf",
            _ => null,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TabulateRates(long firstSize, Span<double> births, Span<double> deaths)
    {
        var crowding = B / K;
        double n = firstSize;
        for (var i = 0; i < births.Length; i++, n++)
        {
            births[i] = BirthRate(B, R, N, n);
            deaths[i] = DeathRate(crowding, n);
        }
    }

    public Estimate DescribeNoRise(long start) =>
        Estimate.Undefined(
            ReasonCode.InfiniteMean,
            start == 0
                ? "with r = 0 nobody ever arrives at an empty site; raise r"
                : "with r = 0 the population may die out for good, so the mean time is infinite; "
                    + "raise r, or give failure: 0 to get the chance of success"
        );

    public override Estimate DescribeNoDefaultTarget() =>
        Estimate.Undefined(
            ReasonCode.NoColonizedState,
            B <= 1
                ? "with B <= 1 births never outrun deaths, so there is no colonized state; raise B or give a target"
                : "K is too small for a colonized state above the threshold; raise K or give a target"
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BirthRate(double b, double r, double scale, double n) => r + (b * n * n / (n + scale));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DeathRate(double crowding, double n) => n + (crowding * n * n);

    // The formulas in plain code, which is several times as quick. The variables are B, r, N, K and n.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Births(ReadOnlySpan<double> x) => BirthRate(x[0], x[1], x[2], x[4]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Deaths(ReadOnlySpan<double> x) => DeathRate(x[0] / x[3], x[4]);

    private static ModelEvent Step(string name, int jump, string text, Evaluator code)
    {
        var rate = new Formula(text, Formula.Parse(text, [.. ParameterNames, "n"]).Tree) { Evaluate = code };
        return new(0, name, rate, [new(0, JumpKind.Fixed, Formula.Constant(jump))]);
    }
}
