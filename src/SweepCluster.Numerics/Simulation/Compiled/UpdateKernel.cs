using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Simulation.Vectors.LaneMath;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// The step of a model that has no events, as <see cref="UpdateState"/> and <see cref="DrawLaw"/> define it. It keeps its draws, so
/// that a step which is not ordinary can be taken again with the same. They are NaN from the first doubt on.
/// </summary>
internal sealed class UpdateKernel : Kernel
{
    private readonly LaneVariates random;

    public UpdateKernel(Problem problem, PathSimulator path)
        : base(problem, path, [])
    {
        var update = Definition.Step!.Update;
        random = new(Program, KernelRows.Generator);
        (Rows.Counted, Rows.MetCeiling) = (Rows.AddCarried(), Rows.AddCarried());
        (Rows.Moment, Rows.Outcome) = (Rows.Add(), Rows.Add(update.Settings.Length));
        var number = Program.Read(Block.Before, Rows.Counted.Value) + 1;
        var every = problem.Model.Every!.Value;
        var time = double.IsInteger(every)
            ? number * Program.Constant(every)
            : Program.Call(arguments => Step.TimeOf((long)arguments[0], every), number);
        Program.Write(Block.After, Rows.Counted.Value, number);
        Program.Write(Block.After, Rows.Moment.Value, time);

        var environment = EnvironmentAfter(time - Time, () => random.Normals().First);
        var values = new List<LaneValue>();
        var formulas = FormulasAt(Sizes, time, environment, place => values[place]);
        var metCeiling = Program.Read(Block.Before, Rows.MetCeiling.Value);
        foreach (var setting in update.Settings)
        {
            var value = Compute(setting, formulas);
            Program.Write(Block.After, Rows.Outcome + values.Count, value.Lane.OnlyWhere(IsOrdinary));
            values.Add(setting.Species is { } species ? ToSize(value, species, ref metCeiling) : value);
        }

        random.Save();
        Program.Write(Block.After, Rows.MetCeiling.Value, metCeiling);
        Lane[] sizes = [.. Sizes];
        Array.ForEach(update.Results, each => sizes[each.Species] = values[each.Place - update.First].Lane);
        foreach (var (species, size) in sizes.Index())
        {
            Program.Write(Block.After, KernelRows.FirstSize + species, size);
        }

        Arrive(sizes, time, environment);
    }

    public override int Steps => 1;

    private static Lane IsPositive(Lane x) => (x > 0) & (x <= double.MaxValue);

    private static Lane IsCount(Lane x) => (x >= 0) & (x <= Model.SizeLimit);

    private static Lane IsProbability(Lane x) => (x >= -DrawLaw.ProbabilitySlack) & (x <= 1 + DrawLaw.ProbabilitySlack);

    private static Lane Clamp(Lane x) => x.AtLeast(0).AtMost(1);

    // A narrower test than DrawLaw.FindFault, which has the last word.
    private static Lane IsSound(DrawKind kind, Lane x, Lane y) =>
        kind switch
        {
            DrawKind.Value => x.Is(x),
            DrawKind.Probability => IsProbability(x),
            DrawKind.Binomial => IsCount(x) & x.Is(x.RoundDown()) & (x.Is(0) | IsProbability(y)),
            DrawKind.Poisson => IsCount(x),
            DrawKind.NegativeBinomial => IsCount(x) & (x.Is(0) | (y > 0)),
            DrawKind.Uniform => (x <= y) & (y - x <= double.MaxValue),
            DrawKind.Normal or DrawKind.LogNormal => (y >= 0) & ((x + y).Abs() <= double.MaxValue),
            DrawKind.Beta => IsPositive(x) & IsPositive(y),
            DrawKind.Gamma => (x.Is(0) | IsPositive(x)) & IsPositive(y),
            DrawKind.BetaByMoments => (x >= 0) & (x <= 1) & (y.Is(0) | ((y > 0) & IsPositive((x * (1 - x) / (y * y)) - 1))),
            _ => (y.Is(0) & (x >= 0) & (x <= double.MaxValue)) | ((x > 0) & (y > 0) & IsPositive(x * x / (y * y))),
        };

    private LaneValue Compute(Setting setting, LaneFormulas formulas)
    {
        var (isTaken, isKnown) = setting.Guard is null ? new(Lane.True, Lane.True) : formulas.Truth(setting.Guard.Tree);
        var x = formulas.Of(setting.First.Tree);
        var y = setting.Second is null ? x : formulas.Of(setting.Second.Tree);
        var isSound = IsSound(setting.Kind, x.Lane, y.Lane);
        IsOrdinary &= isKnown & (isTaken.IsTrue ? isSound : isSound | ~isTaken);
        var value = isTaken.Then(Draw(setting.Kind, IsOrdinary & isTaken, x.Lane, y.Lane), 0);
        var isCount = setting.Kind.IsCount();
        return setting.Kind == DrawKind.Value
            ? x with { Lane = value }
            : new(value, isCount || setting.Kind is not (DrawKind.Uniform or DrawKind.Normal), isCount);
    }

    private Lane Draw(DrawKind kind, Lane lanes, Lane x, Lane y) =>
        kind switch
        {
            DrawKind.Value => x,
            DrawKind.Probability => Clamp(x),
            DrawKind.Binomial => random.Binomial(lanes & (x > 0), x, Clamp(y)),
            DrawKind.Poisson => random.Poisson(lanes, x),
            DrawKind.NegativeBinomial => NegativeBinomial(lanes & (x > 0), x, y),
            DrawKind.Uniform => x + ((y - x) * random.Uniform()),
            DrawKind.Normal => x + (y * random.Normals().First),
            DrawKind.LogNormal => Exp(x + (y * random.Normals().First)),
            DrawKind.Beta => Beta(lanes, x, y),
            DrawKind.Gamma => y * Gamma(lanes & (x > 0), x),
            _ => y.Is(0).Then(x, DrawByMoments(kind, lanes & (y > 0), x, y * y)),
        };

    private Lane DrawByMoments(DrawKind kind, Lane lanes, Lane mean, Lane variance)
    {
        if (kind == DrawKind.LogNormalByMoments)
        {
            // The second term puts back what rounding took from 1 + share.
            var share = variance / (mean * mean);
            var ofLog = Log(1 + share) + ((share - (1 + share - 1)) / (1 + share));
            return mean * Exp((ofLog.SquareRoot() * random.Normals().First) - (ofLog * 0.5));
        }

        var shapes = (mean * (1 - mean) / variance) - 1;
        return kind == DrawKind.BetaByMoments
            ? Beta(lanes, mean * shapes, (1 - mean) * shapes)
            : variance / mean * Gamma(lanes, mean * mean / variance);
    }

    // A mean past twice the limit of sizes is as good as any larger one.
    private Lane NegativeBinomial(Lane lanes, Lane mean, Lane size)
    {
        var isMixed = size <= double.MaxValue;
        return random.Poisson(lanes, isMixed.Then(mean / size * Gamma(lanes & isMixed, size), mean).AtMost(2 * Model.SizeLimit));
    }

    private Lane Gamma(Lane lanes, Lane shape)
    {
        var (value, logFactor) = random.Gamma(lanes, shape);
        return value * Exp(logFactor);
    }

    private Lane Beta(Lane lanes, Lane a, Lane b)
    {
        var (first, second) = (random.Gamma(lanes, a), random.Gamma(lanes, b));
        return first.Value / Lane.Fma(second.Value, Exp(second.LogFactor - first.LogFactor), first.Value);
    }

    private LaneValue ToSize(LaneValue value, int species, ref Lane metCeiling)
    {
        var size = value.IsWhole ? value.Lane : (value.Lane + 0.5).RoundDown();
        IsOrdinary &= value.IsWhole ? Lane.True : (value.Lane - size).Abs() <= DrawLaw.CountSlack;
        if (Problem.Question.MaxSize is not null)
        {
            var ceiling = Program.Constant(Problem.Question.Ceiling(species));
            metCeiling |= size > ceiling;
            size = size.AtMost(ceiling);
        }

        IsOrdinary &= IsCount(size);
        return new(size, IsNonNegative: true, IsWhole: true);
    }
}
