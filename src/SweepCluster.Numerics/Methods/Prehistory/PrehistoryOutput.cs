using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Prehistory;

/// <summary><c>prehistory</c>: the sizes so long before a success, among the successes that have lasted so long.</summary>
internal sealed class PrehistoryOutput : IOutput
{
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 1000, IsRequired = true };

    // The reversed chain holds every jump, and so does its matrix.
    private const long TransitionLimit = 30_000_000;

    // In the units of the budget: of summing a state's part in a species' mean and spread at one time.
    private const double CostPerSize = 100;

    // Bounds are confirmed only by the same answer within wider ones, which on a lattice hold several times the states.
    private const double SolvesToAgree = 6;

    private static readonly Exit NeverMet = new ConditionExit(Formula.Constant(0), Line: 0);

    public string Name => "prehistory";

    public int AlgorithmVersion => 1;

    public Features Supports => Features.Homogeneous | Features.QsdStart | Features.Steps;

    public string Alternative => "look at the ends of simulated paths, with trajectories";

    public IReadOnlyList<MethodOption> Options => [Times, MethodOption.Species];

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        var times = Checked(analysis, settings);
        if (analysis.Model.Every is not null)
        {
            return StepCost.Of(analysis).Passage;
        }

        var cost = Search(analysis, times);
        var reversing = cost.Eliminate + (OperationBudget.CostPerTransitionFound * cost.Chain.Transitions);
        var summing = CostPerSize * cost.Chain.Count * cost.Chain.Species * times.Length;
        var isCut = cost.Chain.IsCut.Contains(true);
        var needsMean = analysis.Question.StartsFromQsd || isCut;
        var solves = cost.Chain.Species > 1 && isCut ? SolvesToAgree : 1;
        var price = solves * cost.Seconds(isRefined => reversing + cost.Evolve(times, steadyFrom: 0, isRefined) + summing);

        // Only the answers show how far the bounds must go, and the work rises with both the sizes and their rates.
        return price.NoSurerThan(isCut ? Certainty.AtLeast : Certainty.About)
            + (needsMean ? NoAnswerException.Catch(() => MethodCatalog.Exact.PredictSeconds(analysis, settings), _ => 0) : 0);
    }

    // The reversed chain takes about as much again.
    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        Checked(analysis, settings) is var times && analysis.Model.Every is null
            ? 2 * Search(analysis, times).Bytes
            : StepCost.Of(analysis).Bytes;

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var times = Checked(analysis, settings);
        if (analysis.Model.Every is not null)
        {
            var found = NoAnswerException.Catch(
                () => StepPrehistory.Find(analysis, times),
                why => HasEndlessRuns(why) ? StepPrehistory.Find(WithFailure(analysis), times) : throw new NoAnswerException(why)
            );
            return ToSeries(analysis, times, found, found.Note);
        }

        var fromQsd = analysis.Question.StartsFromQsd;
        var plain = fromQsd ? QsdStart.FromPlainStart(analysis) : WithFiniteMean(analysis);
        var budget = new OperationBudget(analysis.Cancellation);
        (TransientResults, Chain, double[]?) Solve(SizeBounds bounds)
        {
            var (chain, reversed) = fromQsd ? ReverseFromQsd(plain, bounds) : Reverse(plain, bounds);
            budget.Spend(OperationBudget.CostPerTransitionFound * chain.Transitions);
            return reversed.LastStates is null
                ? throw new NoAnswerException(
                    Estimate.Undefined(ReasonCode.TargetUnreachable, "no run from the quasi-stationary law reaches the target")
                )
                : (new SizesBeforeSuccess(chain, reversed, budget).At(times), chain, null);
        }

        var (results, note) = NoAnswerException.Catch(
            () => plain.PassageBounds.ForLongRuns("the prehistory", Solve, (x, y) => x.Agrees(y, SizesBeforeSuccess.Tolerance)),
            outcome => throw new NoAnswerException(outcome.WithoutValues())
        );
        return ToSeries(plain, times, results, note);
    }

    private static Series[] ToSeries(ProblemAnalysis analysis, double[] times, TransientResults results, Explanation? note)
    {
        var species = analysis.Model.Definition.Species.Index();
        var byTracked = species.ToLookup(each =>
            analysis.Model.Every is null
                ? analysis.States.Bounds.Tracks(each.Index)
                : results.ContainsKey(new(ResultKind.MeanSize, times[0], each.Index))
        );
        Series[] series =
        [
            .. from each in byTracked[true]
            let rows = Array.ConvertAll(times, time => SizesBeforeSuccess.Read(results, time, each.Index))
            select new Series("exact", times, [.. rows.Select(row => row.Mean)], [.. rows.Select(row => row.Sd)])
            {
                Variable = each.Item,
            },
        ];
        var counters = string.Join(", ", byTracked[false].Select(each => each.Item));
        return counters == ""
            ? IOutput.WithNote(series, note)
            : throw new IncompleteOutputException(
                Estimate
                    .Skipped(
                        ReasonCode.UnsupportedModel,
                        $"no rows for {counters}: a species that nothing reads and that only rises is no part of the exact states"
                    )
                    .WithNote(note),
                series
            );
    }

    // Where some runs never end, the successes still have a prehistory. With any failure those runs count as failed, and the
    // bounds are found for the successes alone.
    private static ProblemAnalysis WithFiniteMean(ProblemAnalysis analysis)
    {
        var noMean = analysis.NoMean ?? NoAnswerException.Catch(() => analysis.States.NoMean, outcome => outcome);
        return HasEndlessRuns(noMean) ? WithFailure(analysis) : analysis;
    }

    private static bool HasEndlessRuns(Estimate? noMean) => noMean?.Code is ReasonCode.InfiniteMean or ReasonCode.UnboundedGrowth;

    private static ProblemAnalysis WithFailure(ProblemAnalysis analysis) =>
        analysis.Of(analysis.Model, analysis.Question with { Failure = NeverMet });

    private static (Chain, ReversedChain) Reverse(ProblemAnalysis analysis, SizeBounds bounds)
    {
        var chain = Checked(new Chain(analysis, bounds));
        return (chain, new(chain, chain.Initial(), IElimination.Of(chain).Occupy(chain.Initial())));
    }

    // The open runs keep that law, so it also says how their time is shared among the states.
    private static (Chain, ReversedChain) ReverseFromQsd(ProblemAnalysis analysis, SizeBounds bounds)
    {
        var law = QuasiStationaryLaw.Find(analysis, bounds);
        return (law.Chain, new(Checked(law.Chain), law.Masses, Array.ConvertAll(law.Masses, mass => mass * law.Mean)));
    }

    private static TransientCost Search(ProblemAnalysis analysis, double[] times) =>
        // A success may come at any time, so its past has all the states of the mean.
        TransientCost.Of(QsdStart.FromPlainStart(analysis), times[^1], keepsEnded: false, (plain, _) =>
            plain.PassageBounds.Starting.Likely
        );

    private static Chain Checked(Chain chain) =>
        chain.Transitions <= TransitionLimit
            ? chain
            : throw NoAnswerException.Skip(ReasonCode.TooManyStates, "the jumps are over the limit of 3e7; use fewer sizes");

    private static double[] Checked(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.NoAnswer is { } noAnswer)
        {
            throw new NoAnswerException(noAnswer.WithoutValues());
        }

        if (analysis.Model.Every is not null)
        {
            StepPrehistory.Check(analysis);
        }

        return [.. settings.List(Times).Distinct().Order()];
    }
}
