using System.IO.Compression;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// What each search for a design has found at one point, in order. A point makes the same searches wherever it is computed, so a
/// saved log answers them without a pilot. A change to the saved form needs a new algorithm version, which is part of its key.
/// </summary>
internal sealed class PilotLog(ProblemAnalysis analysis, PilotSearch search)
{
    private readonly List<(BranchingEstimator? Design, Estimate? Refusal)> outcomes = [];

    /// <summary>The outcome of the search with this number, which is made only if the log ends before it.</summary>
    /// <exception cref="NoAnswerException">It found no design.</exception>
    public BranchingEstimator Find(int number, Func<Pilot, BranchingEstimator> design, double stepLimit)
    {
        if (number == outcomes.Count)
        {
            using var stage = StageTracker.EnterPilot();
            try
            {
                outcomes.Add((search.Find(design, stepLimit), null));
            }
            catch (NoAnswerException error) when (error.Outcome.Status != Status.Failed)
            {
                outcomes.Add((null, error.Outcome));
            }
        }

        return outcomes[number].Design ?? throw new NoAnswerException(outcomes[number].Refusal!);
    }

    /// <summary>Null if there has been no search.</summary>
    public byte[]? Save()
    {
        if (outcomes.Count == 0)
        {
            return null;
        }

        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new DeflateStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(outcomes.Count);
            foreach (var (design, outcome) in outcomes)
            {
                writer.Write(design is not null);
                if (Refusal.Of(outcome) is { } refusal)
                {
                    refusal.Write(writer);
                }
                else
                {
                    Write(writer, design!);
                }
            }
        }

        return bytes.ToArray();
    }

    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new DeflateStream(new MemoryStream(saved), CompressionMode.Decompress));
        outcomes.Clear();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            outcomes.Add(reader.ReadBoolean() ? (ReadDesign(reader), null) : (null, Refusal.Read(reader).ToEstimate()));
        }
    }

    private static void Write(BinaryWriter writer, double[] numbers)
    {
        writer.Write(numbers.Length);
        Array.ForEach(numbers, writer.Write);
    }

    private static double[] ReadNumbers(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];

    private static void Write(BinaryWriter writer, Goal goal)
    {
        Write(writer, goal.Times);
        writer.Write(goal.IsMean);
    }

    private static Goal ReadGoal(BinaryReader reader) => new(ReadNumbers(reader), reader.ReadBoolean());

    private void Write(BinaryWriter writer, BranchingEstimator design)
    {
        Write(writer, design.Goal);
        writer.Write(design.Factors.Routes.Length);
        foreach (var (cells, factors) in design.Factors.Routes.Zip(design.Factors.ByCell))
        {
            Write(writer, cells);
            Write(writer, factors);
        }

        writer.Write(design.Runs);
        writer.Write(design.Steps);
        writer.Write(design.Seconds);
    }

    private void Write(BinaryWriter writer, Cells cells)
    {
        var (goal, progress, origin, slow) = cells.Layout;
        Write(writer, goal);
        writer.Write(search.RouteFormulas.Index().First(each => ReferenceEquals(each.Item, progress)).Index);
        writer.Write(origin);
        writer.Write(cells.Width);
        writer.Write(slow is not null);
        if (slow is not null)
        {
            writer.Write(slow.Species);
            writer.Write(slow.UsualSize);
        }
    }

    private Cells ReadCells(BinaryReader reader) =>
        new(
            analysis.Model,
            ReadGoal(reader),
            search.RouteFormulas.ElementAt(reader.ReadInt32()),
            origin: reader.ReadDouble(),
            width: reader.ReadDouble(),
            slow: reader.ReadBoolean() ? new(reader.ReadInt32(), reader.ReadDouble()) : null
        );

    private BranchingEstimator ReadDesign(BinaryReader reader)
    {
        var goal = ReadGoal(reader);
        var (routes, byCell) = (new List<Cells>(), new List<double[]>());
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            routes.Add(ReadCells(reader));
            byCell.Add(ReadNumbers(reader));
        }

        var factors = new SplittingFactors([.. routes], [.. byCell]);
        return new(analysis, goal, factors, reader.ReadInt64(), reader.ReadDouble()) { Seconds = reader.ReadDouble() };
    }
}
