using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation.Tallies;

/// <summary>
/// All that is kept of some samples: exact sums and counts. Tallies therefore add up to the same bits in any order and
/// grouping, which is what lets a point be split among workers or extended later.
/// </summary>
/// <param name="Totals">Whichever sums the method's estimate needs.</param>
/// <param name="Bins">The times in each bin of a histogram, in rising order.</param>
/// <param name="Hits">The times that were at most each horizon.</param>
internal sealed record Tally(
    long Samples,
    long Events,
    Total[] Totals,
    (long Bin, long Count)[] Bins,
    (double Horizon, long Count)[] Hits
)
{
    // In the stored form, in place of a status; that of ok means that there is no refusal.
    private const byte MeanNotAsked = byte.MaxValue;

    public static Tally Empty { get; } = new(0, 0, [], [], []);

    /// <summary>Why these samples give no mean; otherwise null. If they give no risks either, the lists are empty.</summary>
    public Refusal? Refusal { get; init; }

    /// <summary>The variables that an output's totals are of.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Of samples that give nothing at all.</summary>
    public static Tally Refused(long samples, Estimate outcome) => new(samples, 0, [], [], []) { Refusal = Refusal.Of(outcome) };

    public static Tally operator +(Tally left, Tally right) =>
        left.Samples == 0 ? right
        : right.Samples == 0 ? left
        : new(
            left.Samples + right.Samples,
            left.Events + right.Events,
            [.. left.Totals.Zip(right.Totals, (first, second) => first + second)],
            Merge(left.Bins, right.Bins),
            [.. left.Hits.Zip(right.Hits, (first, second) => (first.Horizon, first.Count + second.Count))]
        )
        {
            Refusal = Refusal.First(left.Refusal, right.Refusal),
            Names = left.Names,
        };

    public static Tally FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        long Whole() => reader.Read7BitEncodedInt64();
        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, (int)Whole()).Select(_ => read())];

        var bin = 0L;
        var tally = new Tally(
            Whole(),
            Whole(),
            List(() => new Total(new(reader.ReadBytes((int)Whole())), Whole())),
            List(() => (bin += Whole(), Whole())),
            List(() => (reader.ReadDouble(), Whole()))
        );
        if (reader.BaseStream.Position == bytes.Length)
        {
            return tally;
        }

        var mark = reader.ReadByte();
        if (mark == MeanNotAsked)
        {
            return tally with { Refusal = Refusal.NotAsked };
        }

        var status = (Status)mark;
        var reason = status == Status.Ok ? null : reader.ReadString();
        var names = List(reader.ReadString);
        var code = reader.BaseStream.Position < bytes.Length ? ReasonCodes.Parse(reader.ReadString()) : ReasonCode.Unrecorded;
        return tally with { Refusal = reason is null ? null : new(status, code, reason), Names = names };
    }

    /// <summary>The stored form. Changing it means raising the algorithm version of every sampling method.</summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write7BitEncodedInt64(Samples);
        writer.Write7BitEncodedInt64(Events);
        writer.Write7BitEncodedInt64(Totals.Length);
        foreach (var (whole, exponent) in Totals)
        {
            writer.Write7BitEncodedInt64(whole.GetByteCount());
            writer.Write(whole.ToByteArray());
            writer.Write7BitEncodedInt64(exponent);
        }

        writer.Write7BitEncodedInt64(Bins.Length);
        for (var i = 0; i < Bins.Length; i++)
        {
            writer.Write7BitEncodedInt64(Bins[i].Bin - (i == 0 ? 0 : Bins[i - 1].Bin));
            writer.Write7BitEncodedInt64(Bins[i].Count);
        }

        writer.Write7BitEncodedInt64(Hits.Length);
        foreach (var (horizon, count) in Hits)
        {
            writer.Write(horizon);
            writer.Write7BitEncodedInt64(count);
        }

        if (Refusal == Refusal.NotAsked)
        {
            writer.Write(MeanNotAsked);
            return stream.ToArray();
        }

        // Tallies that earlier versions stored end here, or before the code.
        if (Refusal is not null || Names.Length > 0)
        {
            writer.Write((byte)(Refusal?.Status ?? Status.Ok));
            if (Refusal is not null)
            {
                writer.Write(Refusal.Reason);
            }

            writer.Write7BitEncodedInt64(Names.Length);
            Array.ForEach(Names, writer.Write);
        }

        if (Refusal is not null)
        {
            writer.Write(Refusal.Code.Text());
        }

        return stream.ToArray();
    }

    public bool Equals(Tally? other) => other is not null && ToBytes().AsSpan().SequenceEqual(other.ToBytes());

    public override int GetHashCode() => HashCode.Combine(Samples, Events);

    private static (long Bin, long Count)[] Merge((long Bin, long Count)[] left, (long Bin, long Count)[] right)
    {
        var merged = new List<(long, long)>(Math.Max(left.Length, right.Length));
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            var bin = Math.Min(i < left.Length ? left[i].Bin : long.MaxValue, j < right.Length ? right[j].Bin : long.MaxValue);
            var fromLeft = i < left.Length && left[i].Bin == bin ? left[i++].Count : 0;
            merged.Add((bin, fromLeft + (j < right.Length && right[j].Bin == bin ? right[j++].Count : 0)));
        }

        return [.. merged];
    }
}
