namespace SweepCluster.Numerics.Models;

/// <summary>A single-step passage as two rates per rung below the target.</summary>
internal sealed record RateTable(double[] Toward, double[] Away, int Start)
{
    public int Rungs => Toward.Length;

    public static RateTable Of(Passage passage)
    {
        var table = new RateTable(new double[passage.Rungs], new double[passage.Rungs], (int)passage.StartRung);
        passage.TabulateRates(0, table.Toward, table.Away);
        return table;
    }

    /// <summary>
    /// The first of the <paramref name="size"/> neighbouring rungs with the most events, and their share of all.
    /// </summary>
    public (int First, double Share) BusiestWindow(int size)
    {
        // Every step down from n+1 is made good by a step up from n, and one more is needed if n is at or past the start.
        Span<double> recent = stackalloc double[size];
        double downs = 0,
            total = 0,
            inWindow = 0,
            most = 0;
        var first = 0;
        for (var rung = Rungs - 1; rung >= 0; rung--)
        {
            var ups = downs + (rung >= Start ? 1 : 0);
            downs = ups * Away[rung] / Toward[rung];
            total += ups + downs;
            inWindow += ups + downs - recent[rung % size];
            recent[rung % size] = ups + downs;
            if (inWindow >= most)
            {
                (most, first) = (inWindow, rung);
            }
        }

        return (first, most / total);
    }
}
