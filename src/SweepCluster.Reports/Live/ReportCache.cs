using System.Diagnostics;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Live;

/// <summary>
/// The sweeps that are being looked at, so that neither a selector nor a second reader costs a read of all their rows.
/// </summary>
internal sealed class ReportCache(Database database, CancellationToken stopping) : IDisposable
{
    private const int Capacity = 3;

    // A running sweep is read again only after this many times as long as the last read took: the workers need the server.
    private const int Restraint = 4;

    private readonly SemaphoreSlim turn = new(1);
    private readonly List<Entry> entries = [];

    public async Task<Entry> GetAsync(SweepInfo sweep)
    {
        await turn.WaitAsync(stopping);
        try
        {
            var entry = entries.Find(each => each.Report.Results.Sweep.Name == sweep.Name);
            entries.Remove(entry!);
            if (entry is null || Phase(entry.Report.Results.Sweep) != Phase(sweep) || (sweep.IsActive && entry.IsDue))
            {
                var clock = Stopwatch.StartNew();
                entry = new(await Report.ReadAsync(database, sweep.Name, [], stopping), Restraint * clock.Elapsed);
            }

            entries.Add(entry);
            entries.RemoveRange(0, Math.Max(0, entries.Count - Capacity));
            return entry;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private static (int, string, DateTime, DateTime?) Phase(SweepInfo sweep) =>
        (sweep.Revision, sweep.State, sweep.SubmittedAt, sweep.FinishedAt);

    internal sealed class Entry(Report report, TimeSpan rest)
    {
        private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

        private readonly Stopwatch age = Stopwatch.StartNew();
        private Tuple<string, List<Gallery>>? latest;

        public Report Report => report;

        /// <summary>Differs from every other read's.</summary>
        public string Stamp { get; } = $"{Guid.NewGuid():N}";

        public bool IsDue => age.Elapsed > rest && age.Elapsed > LeastRest;

        /// <param name="axes">Names with commas between.</param>
        public List<Gallery> Galleries(string axes) =>
            (
                latest is { } known && known.Item1 == axes
                    ? known
                    : latest = new(
                        axes,
                        report.Galleries([.. axes.Split(',', StringSplitOptions.RemoveEmptyEntries).Take(2)], Budget.Live)
                    )
            ).Item2;
    }
}
