using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>The matrix of a model's chain, whose rates may read t.</summary>
internal sealed class ModelRateMatrix : RateMatrix
{
    private const double CostPerRate = 40;
    private const double CostPerEntry = 6;

    private readonly Model model;
    private readonly ModelState state;

    /// <inheritdoc cref="RateMatrix(MarkovChain, bool)"/>
    public ModelRateMatrix(Model model, Chain chain, bool reflects)
        : base(chain, reflects)
    {
        this.model = model;
        state = new(model);
        var number = 0;
        foreach (var from in chain.States)
        {
            foreach (var edge in chain.EdgesOf(from))
            {
                if (edge.Event >= 0 && model.Definition.Events[edge.Event].Rate.Uses.Contains(model.Definition.TimePosition))
                {
                    Timed.Add((number, from, model.Definition.Events[edge.Event]));
                }

                number++;
            }
        }
    }

    public override Chain Chain => (Chain)base.Chain;

    /// <summary>The edges whose rates read t.</summary>
    public List<(int Edge, int State, ModelEvent Event)> Timed { get; } = [];

    /// <summary>The work of setting the rates of another time.</summary>
    public static double MoveCost(double timedEdges, double entries) => (CostPerRate * timedEdges) + (CostPerEntry * entries);

    /// <summary>The model's variables at a state. The next call moves it.</summary>
    public ModelState At(int index)
    {
        var chain = Chain;
        state.MoveTo(chain.SizesOf(index));
        state.Environment = model.Environment?.Values[chain.PhaseOf(index)] ?? 0;
        return state;
    }

    /// <exception cref="ModelException">A rate makes no sense then.</exception>
    public override void MoveTo(double time, OperationBudget budget)
    {
        base.MoveTo(time, budget);
        if (Timed.Count == 0)
        {
            return;
        }

        budget.Spend(MoveCost(Timed.Count, Sources.Length));
        state.Time = time;
        foreach (var (edge, from, source) in Timed)
        {
            EdgeRates[edge] = At(from).Rate(source);
        }

        SumRates();
    }

    /// <summary>Whether no rate changes within these times.</summary>
    public bool IsConstant(Interval times) =>
        Timed.TrueForAll(each =>
        {
            var box = TimedRates.BoxAt(At(each.State));
            box[^2] = times;
            var range = Interval.Of(each.Event.Rate.Tree, box);
            return range.Low == range.High;
        });
}
