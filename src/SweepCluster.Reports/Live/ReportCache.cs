using System.Diagnostics;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Live;

/// <summary>
/// The sweeps that are being looked at, so that neither a selector nor a second reader costs a read of all their rows.
/// </summary>
public sealed class ReportCache(Database database, CancellationToken stopping) : IDisposable
{
    private const int Capacity = 3;

    // A running sweep is read again only after this many times as long as the last read took: the workers need the server.
    private const int RefreshFactor = 4;

    private readonly SemaphoreSlim gate = new(1);
    private readonly List<Entry> entries = [];

    internal async Task<Entry> GetAsync(SweepInfo sweep)
    {
        await gate.WaitAsync(stopping);
        try
        {
            var entry = entries.Find(each => each.Report.Results.Sweep.Name == sweep.Name);
            entries.Remove(entry!);
            if (entry is null || VersionOf(entry.Report.Results.Sweep) != VersionOf(sweep) || (sweep.IsActive && entry.IsStale))
            {
                var clock = Stopwatch.StartNew();
                entry = new(await Report.ReadAsync(database, sweep.Name, [], stopping), RefreshFactor * clock.Elapsed);
            }

            entries.Add(entry);
            entries.RemoveRange(0, Math.Max(0, entries.Count - Capacity));
            return entry;
        }
        finally
        {
            gate.Release();
        }
    }

    public void Dispose() => gate.Dispose();

    private static (int, string, DateTime, DateTime?) VersionOf(SweepInfo sweep) =>
        (sweep.Revision, sweep.State, sweep.SubmittedAt, sweep.FinishedAt);

    internal sealed class Entry(Report report, TimeSpan lifetime)
    {
        private static readonly TimeSpan MinLifetime = TimeSpan.FromSeconds(1);

        private readonly Stopwatch age = Stopwatch.StartNew();
        private Layout? latest;

        public Report Report => report;

        /// <summary>Differs from every other read's.</summary>
        public string Stamp { get; } = $"{Guid.NewGuid():N}";

        public bool IsStale => age.Elapsed > lifetime && age.Elapsed > MinLifetime;

        /// <param name="axes">Names separated by commas.</param>
        /// <returns>With the usual axes if the sweep cannot have those, as after a new revision.</returns>
        public (List<Gallery> Galleries, bool HasAxes) Galleries(string axes)
        {
            var known = latest;
            if (known?.Axes != axes)
            {
                string[] names = [.. axes.Split(',', StringSplitOptions.RemoveEmptyEntries).Take(2)];
                try
                {
                    latest = known = new(axes, report.Galleries(names, Budget.Live), HasAxes: true);
                }
                catch (StorageException error) when (error.IsBadInput)
                {
                    latest = known = new(axes, report.Galleries([], Budget.Live), HasAxes: false);
                }
            }

            return (known.Galleries, known.HasAxes);
        }

        private sealed record Layout(string Axes, List<Gallery> Galleries, bool HasAxes);
    }
}
