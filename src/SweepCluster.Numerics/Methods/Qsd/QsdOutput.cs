using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Qsd;

/// <summary><c>qsd</c>: the law of the size among populations whose passage has not ended after a long time.</summary>
internal sealed class QsdOutput : IOutput
{
    private const long StateLimit = IOutput.RowLimit / 4;
    private const double Confirmed = 1e-4;
    private const double LeastNeeded = 1e-10;
    private const double Settled = 1e-11;
    private const double SecondsPerTransition = 4e-7;
    private const int FewestSteps = 5;

    public string Name => "qsd";

    public int AlgorithmVersion => 3;

    public Features Supports => Features.Homogeneous | Features.QsdStart | Features.Steps;

    public IReadOnlyList<MethodOption> Options => [MethodOption.Species];

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.Model.Every is not null)
        {
            StepQsd.Check(analysis);
            return StepCost.Of(analysis).Passage;
        }

        analysis = QsdStart.FromPlainStart(analysis);
        var transitions = Checked(analysis, analysis.FirstStates).Transitions;
        var certainty = analysis.FirstStates.IsCut.Contains(true) ? Certainty.AtLeast : Certainty.About;
        return analysis.Passage is null ? ExactCost.PredictQsd(analysis) : new(transitions * SecondsPerTransition, certainty);
    }

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.Model.Every is not null
            ? StepCost.Of(analysis).Bytes
            : ExactCost.PredictQsdBytes(QsdStart.FromPlainStart(analysis));

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        if (analysis.Model.Every is not null)
        {
            return StepQsd.Compute(analysis);
        }

        // Runs that start from this law keep it.
        analysis = QsdStart.FromPlainStart(analysis);
        var states = Checked(analysis, analysis.States);
        var (marginals, note) = FindMarginals(analysis, states);
        Series[] series =
        [
            .. from each in marginals
            select new Series(
                "exact",
                [.. each.Rows.Select(row => (double)row.Size)],
                [.. each.Rows.Select(row => row.Mass.Log10)]
            )
            {
                Variable = each.Species,
            },
            .. from curve in analysis.Passage is { } passage ? PaperCurves.For(passage) : []
            let sizes = Enumerable
                .Range(curve.FirstSize, (int)analysis.Problem.Target! - curve.FirstSize)
                .Select(size => (double)size)
                .ToArray()
            let logs = Array.ConvertAll(sizes, size => curve.Log((int)size) / Math.Log(10))
            where logs.All(double.IsFinite)
            select new Series(curve.Name, sizes, logs),
        ];
        return IOutput.WithNote(series, note);
    }

    // Near a bound that is no part of the model the law is distorted, so only the sizes that a wider bound confirms are kept.
    // Single steps are in detailed balance there, and need no such check.
    private static (Marginal[] Marginals, Explanation? Note) FindMarginals(ProblemAnalysis analysis, StateSpace states)
    {
        (Marginal[], Chain, double[]?) Solve(SizeBounds bounds)
        {
            var (chain, masses) = LeadingEigenvector(
                analysis,
                bounds == states.Bounds ? states : Checked(analysis, new(analysis, bounds))
            );
            var tracked = analysis.Model.Definition.Species.Index().Where(each => bounds.Tracks(each.Index));
            var isBalanced = states is { Passage.IsSingleStep: true, Note: null };
            return (
                [.. tracked.Select(each => new Marginal(each.Item, chain.Marginal(each.Index, masses)))],
                chain,
                isBalanced ? [] : null
            );
        }

        static bool Agree(Marginal[] narrower, Marginal[] wider)
        {
            var agrees = true;
            for (var i = 0; i < wider.Length; i++)
            {
                var first = narrower[i].Rows.ToDictionary();
                var byConfirmed = wider[i].Rows.ToLookup(row => row.Mass.IsWithin(Confirmed, first.GetValueOrDefault(row.Size)));
                agrees &= byConfirmed[false].All(row => row.Mass.ToDouble() < LeastNeeded);
                wider[i].Confirmed = [.. byConfirmed[true]];
            }

            return agrees;
        }

        var (found, note) = states.IsCut.Contains(true)
            ? analysis.PassageBounds.ForLongRuns("the distribution", Solve, Agree)
            : (Solve(states.Bounds).Item1, null);
        return (Array.ConvertAll(found, each => each with { Rows = each.Confirmed ?? each.Rows }), note);
    }

    private static StateSpace Checked(ProblemAnalysis analysis, StateSpace states) =>
        (analysis.NoMean ?? states.NoMean) is { } noMean ? throw new NoAnswerException(noMean)
        : states is { Count: <= StateLimit, Transitions: <= 20 * StateLimit } ? states
        : throw NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            "the sizes are over the limit of 5e5 for qsd, or their jumps over 1e7; give a nearer target"
        );

    // Every state is watched, however improbable.
    private static (Chain Chain, WideNumber[] Masses) LeadingEigenvector(ProblemAnalysis analysis, StateSpace states)
    {
        // A run that can no longer succeed is still open until it fails.
        var chain =
            analysis.Question.Failure is not null && states.Chain.LeavesOutStates
                ? new(analysis, Chain.Complete(new(analysis, states.Bounds)), KeptStates.LeadingToExit)
                : states.Chain;
        var mostSteps = InverseIteration.CountSteps(Math.Max(states.Transitions, chain.Transitions), FewestSteps);
        foreach (var step in InverseIteration.Steps(chain).Take(mostSteps))
        {
            if (chain.States.All(state => Math.Abs(step.Fall(state)) < Settled))
            {
                return (chain, step.Masses);
            }
        }

        throw NoAnswerException.Skip(
            ReasonCode.NoSteadyLaw,
            "the sizes settle into no quasi-stationary law: some are left for good, or the target comes as fast as they relax"
        );
    }

    private sealed record Marginal(string Species, (long Size, WideNumber Mass)[] Rows)
    {
        /// <summary>The rows that are the same within narrower bounds, if those were tried.</summary>
        public (long Size, WideNumber Mass)[]? Confirmed { get; set; }
    }
}
