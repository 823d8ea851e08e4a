using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using SweepCluster.Storage;
using SweepCluster.Sweeps;

namespace SweepCluster.Cluster.Monitoring;

/// <summary>A worker's counters. They go nowhere unless <see cref="Export"/> is called.</summary>
public static class Metrics
{
    private static readonly Meter Meter = new("SweepCluster", ProgramVersion.Text);

    private static readonly Counter<long> Units = Meter.CreateCounter<long>(
        "sweepcluster.units",
        "{unit}",
        "Work units committed."
    );

    private static readonly Counter<long> Events = Meter.CreateCounter<long>(
        "sweepcluster.events",
        "{event}",
        "Events simulated; its rate is the events per second."
    );

    public static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("sweepcluster.retries", "{unit}", "Units put back because they threw or their worker died.");

    public static void Record(FinishedUnit finished)
    {
        var method = KeyValuePair.Create("method", (object?)finished.Unit.Method);
        Units.Add(1, method, KeyValuePair.Create("outcome", (object?)(finished.Cause is null ? "done" : "failed")));
        Events.Add(finished.Output.NewEvents, method);
    }

    /// <summary>Sends the counters to a collector by OTLP over HTTP every ten seconds, and once more on disposal.</summary>
    public static IDisposable Export(Uri collector)
    {
        var provider = Sdk.CreateMeterProviderBuilder()
            .ConfigureResource(resource => resource.AddService("sweepcluster", serviceVersion: ProgramVersion.Text))
            .AddMeter(Meter.Name)
            .AddOtlpExporter(
                (exporter, reader) =>
                {
                    exporter.Endpoint = collector.AbsolutePath == "/" ? new(collector, "v1/metrics") : collector;
                    exporter.Protocol = OtlpExportProtocol.HttpProtobuf;
                    reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds = 10_000;
                }
            )
            .Build();

        // So that a dashboard shows no retries rather than no data.
        Retries.Add(0);
        return provider;
    }
}
