using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Models;

/// <summary>How e changes. Its formulas read parameters only.</summary>
internal abstract record EnvironmentDefinition
{
    public abstract IEnumerable<Formula> Formulas { get; }
}

/// <param name="Rates">From the row's state to the column's. The diagonal is ignored.</param>
internal sealed record SwitchingDefinition(int Line, Formula[] Values, Formula[][] Rates) : EnvironmentDefinition
{
    public override IEnumerable<Formula> Formulas => Values.Concat(Rates.SelectMany(row => row));

    /// <summary>Two states, each left for the other at its rate.</summary>
    public static SwitchingDefinition OfTwo(int line, Formula[] values, Formula[] leaveRates) =>
        new(
            line,
            values,
            [
                [Formula.Constant(0), leaveRates[0]],
                [leaveRates[1], Formula.Constant(0)],
            ]
        );

    public MarkovEnvironment Bind(double[] parameters)
    {
        double[] Evaluate(Formula[] formulas) => Array.ConvertAll(formulas, formula => formula.Evaluate(parameters));
        var values = Evaluate(Values);
        var rates = Array.ConvertAll(Rates, Evaluate);
        if (MarkovEnvironment.Create(values, rates) is { } environment)
        {
            return environment;
        }

        var cause = $"the environment has the values {NumberText.List(values)} and the ";
        throw values.Length == 2
            ? new ModelException(
                ReasonCode.BadParameter,
                Line,
                $"{cause}leave_rates {NumberText.List([rates[0][1], rates[1][0]])}",
                "Give finite values, and finite rates that are not negative and not both 0."
            )
            : new ModelException(
                ReasonCode.BadParameter,
                Line,
                $"{cause}rates {string.Join("; ", rates.Select(NumberText.List))}",
                "Give finite values, and finite rates that are not negative and by which some state can be reached from all."
            );
    }
}

internal sealed record NoiseDefinition(int Line, Formula Sd, Formula Time) : EnvironmentDefinition
{
    public override IEnumerable<Formula> Formulas => [Sd, Time];

    public Noise Bind(double[] parameters)
    {
        var noise = new Noise(Sd.Evaluate(parameters), Time.Evaluate(parameters));
        return noise.Sd >= 0 && noise.Time > 0 && double.IsFinite(noise.Sd + noise.Time)
            ? noise
            : throw new ModelException(
                ReasonCode.BadParameter,
                Line,
                $"the noise has the sd {NumberText.Exact(noise.Sd)} and the time {NumberText.Exact(noise.Time)}",
                "Give a finite sd of 0 or more, and a finite correlation time above 0."
            );
    }
}

/// <summary>An Ornstein-Uhlenbeck process about 0, which starts from its stationary law.</summary>
/// <param name="Time">The correlation time.</param>
internal sealed record Noise(double Sd, double Time);

/// <summary>An environment that switches between phases at constant rates, and starts from its stationary law.</summary>
/// <param name="Values">The value of e in each phase.</param>
/// <param name="Moves">For each phase, the phases that it can go to.</param>
/// <param name="Root">A phase that can be reached from all.</param>
internal sealed record MarkovEnvironment(double[] Values, (int To, double Rate)[][] Moves, int Root)
{
    /// <summary>The stationary law, if its maker knows it.</summary>
    public double[]? KnownLaw { get; init; }

    /// <summary>Null if a number is not allowed, or if there is more than one stationary law.</summary>
    public static MarkovEnvironment? Create(double[] values, double[][] rates)
    {
        var moves = rates
            .Select(
                (row, from) =>
                    row.Select((rate, to) => (To: to, Rate: rate)).Where(move => move.To != from && move.Rate != 0).ToArray()
            )
            .ToArray();
        var areNumbers =
            values.All(double.IsFinite) && moves.All(row => row.All(move => move.Rate > 0 && double.IsFinite(move.Rate)));
        return areNumbers && FindCommonDestination(moves) is { } root ? new(values, moves, root) : null;
    }

    private static int? FindCommonDestination((int To, double Rate)[][] moves)
    {
        var sources = moves.SelectMany((row, from) => row.Select(move => (move.To, From: from))).ToLookup(each => each.To);
        for (var root = 0; root < moves.Length; root++)
        {
            List<int> leading = [root];
            for (var i = 0; i < leading.Count; i++)
            {
                leading.AddRange(sources[leading[i]].Select(each => each.From).Except(leading).ToArray());
            }

            if (leading.Count == moves.Length)
            {
                return root;
            }
        }

        return null;
    }
}
