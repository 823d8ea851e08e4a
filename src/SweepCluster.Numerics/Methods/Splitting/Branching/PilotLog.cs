using System.IO.Compression;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// What each search for a design has found at one point, in order. A point makes the same searches wherever it is computed, so a
/// saved log answers them without a pilot. A change to the saved form needs a new algorithm version, which is part of its key.
/// </summary>
/// <param name="given">The progress of the sweep file, if any.</param>
internal sealed class PilotLog(ProblemAnalysis analysis, Formula? given)
{
    private readonly List<(BranchingEstimator? Design, Estimate? Refusal)> outcomes = [];

    // A formula is saved as its place among these.
    private Formula[] Formulas => field ??= given is null ? DefaultProgress.CandidatesFor(analysis.Problem) : [given];

    /// <summary>The outcome of the search with this number, which is made only if the log ends before it.</summary>
    /// <exception cref="NoAnswerException">It found no design.</exception>
    public BranchingEstimator Find(int number, Func<BranchingEstimator> search)
    {
        if (number == outcomes.Count)
        {
            using var stage = StageTracker.EnterPilot();
            try
            {
                outcomes.Add((search(), null));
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
                    writer.Write((int)refusal.Status);
                    writer.Write(refusal.Code.Text());
                    writer.Write(refusal.Reason);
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
            outcomes.Add(reader.ReadBoolean() ? (ReadDesign(reader), null) : (null, ReadRefusal(reader).ToEstimate()));
        }
    }

    private static void Write(BinaryWriter writer, double[] numbers)
    {
        writer.Write(numbers.Length);
        Array.ForEach(numbers, writer.Write);
    }

    private static double[] ReadNumbers(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];

    private static Refusal ReadRefusal(BinaryReader reader) =>
        new((Status)reader.ReadInt32(), ReasonCodes.Parse(reader.ReadString()), reader.ReadString());

    private static void Write(BinaryWriter writer, Goal goal)
    {
        Write(writer, goal.Times);
        writer.Write(goal.IsMean);
    }

    private static Goal ReadGoal(BinaryReader reader) => new(ReadNumbers(reader), reader.ReadBoolean());

    private void Write(BinaryWriter writer, BranchingEstimator design)
    {
        Write(writer, design.Goal);
        Write(writer, design.Cells.Goal);
        writer.Write(Array.FindIndex(Formulas, each => each.Tree == design.Cells.Progress.Tree));
        writer.Write(design.Cells.Origin);
        writer.Write(design.Cells.Width);
        Write(writer, design.Factors);
        writer.Write(design.Runs);
        writer.Write(design.Steps);
        writer.Write(design.Seconds);
    }

    private BranchingEstimator ReadDesign(BinaryReader reader)
    {
        var goal = ReadGoal(reader);
        var cells = new Cells(
            analysis.Model,
            ReadGoal(reader),
            Formulas[reader.ReadInt32()],
            reader.ReadDouble(),
            reader.ReadDouble()
        );
        return new(analysis, goal, cells, ReadNumbers(reader), reader.ReadInt64(), reader.ReadDouble())
        {
            Seconds = reader.ReadDouble(),
        };
    }
}
