using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// All that the pilots of <c>ssa</c> have decided at a point. A change to the saved form needs a new algorithm version, which is
/// part of its key.
/// </summary>
/// <param name="NoMean">Why the runs go only to the last horizon; null if they go to their end.</param>
/// <param name="Sd">The <see cref="SpreadPilot.Sd"/>, if they go to their end.</param>
internal sealed record PilotedPlan(SamplingPlan Plan, Refusal? NoMean, double Sd)
{
    public static PilotedPlan FromBytes(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        var plan = new SamplingPlan(reader.ReadInt64(), reader.ReadInt64(), reader.ReadDouble())
        {
            IsEstimate = true,
            Certainty = (Certainty)reader.ReadByte(),
        };
        return new(plan, reader.ReadBoolean() ? Refusal.Read(reader) : null, reader.ReadDouble());
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Plan.Samples);
        writer.Write(Plan.BatchSize);
        writer.Write(Plan.SecondsPerSample);
        writer.Write((byte)Plan.Certainty);
        writer.Write(NoMean is not null);
        NoMean?.Write(writer);
        writer.Write(Sd);
        return bytes.ToArray();
    }
}
