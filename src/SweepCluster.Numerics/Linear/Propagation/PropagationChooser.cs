using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>The ways of moving through time that are sure to get there.</summary>
internal enum Scheme
{
    /// <summary>Jump by jump, which suits a short time.</summary>
    Uniformization,

    /// <summary>By powers of a dense matrix, which suits few states and stiff rates.</summary>
    Squaring,
}

/// <summary>How to move through a time at constant rates.</summary>
/// <param name="Work">Of that scheme, in the units of <see cref="OperationBudget"/>.</param>
internal readonly record struct PropagationPlan(Scheme Scheme, double Work)
{
    /// <summary>
    /// The work that implicit steps may take first; the scheme is for when they do not converge. 0 if they are not tried.
    /// </summary>
    public double ImplicitAllowance { get; init; }

    /// <summary>What they take as a rule, if they are tried.</summary>
    public double ImplicitWork { get; init; }

    public bool TriesImplicitSteps => ImplicitAllowance > 0;

    /// <summary>The price of following the plan.</summary>
    public double ExpectedWork => TriesImplicitSteps ? Math.Min(ImplicitWork, Work) : Work;
}

/// <summary>
/// Chooses how a chain's masses move through time, by the work that each way takes. The solvers follow its plans, and prices add
/// them up. Times are given as the uniformized jumps that are expected in them.
/// </summary>
/// <param name="jumpCost">The work of one jump of one column of doubles.</param>
internal sealed class PropagationChooser(MarkovChain chain, double jumpCost)
{
    /// <summary>For more times than this, it pays to wait for the hazard to become constant.</summary>
    public const int FewTimes = 16;

    // Less work than this, a millisecond, is done without asking what implicit steps would take. It also stands for one more use
    // of powers that are known.
    private const double LeastForPassage = 1e6;

    // Implicit steps must bring every size to converge and not just one risk, so they need this much more work to beat, and take
    // this many times their usual work.
    private const double LeastForLaw = 3e7;
    private const double SlowdownForLaw = 4;

    // Steps that do not converge are wasted, so they get only a share of what the sure scheme would take.
    private const int AllowancesPerScheme = 4;

    // Past this share of the budget for one time, implicit steps are tried whatever their usual work.
    private const double MostWorkUntried = OperationBudget.Limit / 3;

    // Larger numbers would overflow on their way through a squaring.
    private const double MostSquared = 1e290;

    // Squaring pays only if it doubles the first span at least twice.
    private const double FewestSpansSquared = 4;

    // Following every state through a period also costs about so many columns of its own.
    private const double PeriodsOfOverhead = 4;

    /// <summary>What eliminating the chain takes, or why it cannot be done.</summary>
    public EliminationCost Elimination =>
        field ??= NoAnswerException.Catch(() => IElimination.Predict(chain), outcome => new(0, 0, outcome));

    /// <summary>
    /// The jumps in the first span that is squared. Up to there, following every state takes less work than a squaring.
    /// </summary>
    public double FirstJumps => Math.Clamp(chain.Count / 2.0, 8, Uniformization.MostJumps);

    /// <summary>The work of following every state at once, in that of following one vector.</summary>
    public double ColumnsOfMatrix => PeriodsOfOverhead + (chain.Count * Masses.BlockCost / Masses.BlockColumns);

    /// <summary>Whether so many periods go by the powers of one period's matrix, and not one by one.</summary>
    public bool SquaresPeriods(double periods) => periods > ColumnsOfMatrix && chain.Count <= TransitionMatrix.StateLimit;

    /// <summary>For masses that are followed further afterwards, and so must be right in every state.</summary>
    /// <param name="parts">The equal spans in which the time is passed. The powers of a squaring serve them all.</param>
    public PropagationPlan ForMasses(double jumps, double parts = 1)
    {
        var bySquaring = SquaringWork(jumps);
        return jumps < FewestSpansSquared * FirstJumps || jumps * jumpCost <= bySquaring
            ? new(Scheme.Uniformization, parts * UniformizationWork(jumps / parts))
            : new(Scheme.Squaring, bySquaring);
    }

    /// <summary>
    /// For the law of the sizes at the first of some times. Implicit steps, if they are tried, are for all of them.
    /// </summary>
    public PropagationPlan ForLaws(double firstJumps, double lastJumps, int times)
    {
        var plan = Cheaper(UniformizationWork(firstJumps), SquaringWork(lastJumps) / times);
        var byImplicitSteps = plan.Work < LeastForLaw ? double.PositiveInfinity : SlowdownForLaw * ImplicitWork(firstJumps);
        return plan.Work < byImplicitSteps
            ? plan
            : plan with
            {
                ImplicitAllowance = plan.Work / AllowancesPerScheme,
                ImplicitWork = byImplicitSteps,
            };
    }

    /// <summary>For the chances of a passage at one of some times.</summary>
    public PropagationPlan ForPassage(double jumps, double time, int times, PassageProgress progress)
    {
        var bySquaring =
            !(jumps < MostSquared && time < MostSquared) ? double.PositiveInfinity
            : progress.HasPowers ? LeastForPassage
            : SquaringWork(jumps);
        var plan = Cheaper(SeriesWork(jumps, progress), bySquaring);
        plan = plan with { Work = plan.Work * (progress.IsWide ? WideMasses.Slowdown : 1) };

        // What the sure schemes do for one time serves the others too, while implicit steps start anew for each.
        return plan.Work > LeastForPassage && plan.Work > Math.Min(times * ImplicitWork(jumps), MostWorkUntried)
            ? plan with
            {
                ImplicitAllowance = plan.Work / Math.Min(times, AllowancesPerScheme),
                ImplicitWork = ImplicitWork(jumps),
            }
            : plan;
    }

    /// <summary>
    /// The work to spend before that on waiting for a constant hazard: up to half of what implicit steps would take.
    /// </summary>
    public double HazardAllowance(double jumps, int times, PassageProgress progress)
    {
        var bySeries = SeriesWork(jumps, progress);
        return bySeries > LeastForPassage && times > FewTimes && Elimination.Refusal is null
            ? Math.Min(bySeries, Math.Min(times * ImplicitWork(jumps), OperationBudget.Limit) / 2)
            : 0;
    }

    /// <summary>Of following one vector.</summary>
    public double UniformizationWork(double jumps) => Uniformization.CountTerms(jumps) * jumpCost;

    /// <summary>As a rule; infinite if the chain cannot be eliminated.</summary>
    public double ImplicitWork(double jumps) => ImplicitSteps.UsualCost(Elimination, chain, jumps);

    private static PropagationPlan Cheaper(double byUniformization, double bySquaring) =>
        byUniformization <= bySquaring ? new(Scheme.Uniformization, byUniformization) : new(Scheme.Squaring, bySquaring);

    private double SeriesWork(double jumps, PassageProgress progress) =>
        progress.IsHazardConstant ? 0
        : jumps > JumpSeries.JumpLimit ? double.PositiveInfinity
        : Math.Max(0, JumpSeries.CountTerms(jumps) - progress.Terms) * (jumpCost + JumpSeries.CostPerTerm);

    // The squarings, and the first span from every state.
    private double SquaringWork(double jumps) =>
        chain.Count > TransitionMatrix.StateLimit
            ? double.PositiveInfinity
            : (TransitionMatrix.SquareCost(chain.Count) * Math.Log2(2 + (Math.Min(jumps, 1e300) / FirstJumps)))
                + (ColumnsOfMatrix * (chain.Count + Uniformization.CountTerms(FirstJumps)) * jumpCost);
}

/// <summary>What the earlier times of a passage have left for the later ones.</summary>
/// <param name="Terms">Of its <see cref="JumpSeries"/>.</param>
/// <param name="HasPowers">Whether a squaring has begun.</param>
/// <param name="IsWide">Whether the masses have turned out too small for doubles.</param>
internal readonly record struct PassageProgress(double Terms, bool IsHazardConstant, bool HasPowers, bool IsWide);
