using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace SweepCluster.Cluster;

/// <summary>A host that reads no settings files or variables and leaves signals to the command that owns the process.</summary>
public static class BareHost
{
    public static HostApplicationBuilder CreateBuilder(ILoggerFactory loggers)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddBareHosting(loggers);
        return builder;
    }

    public static void AddBareHosting(this IServiceCollection services, ILoggerFactory loggers) =>
        services.AddSingleton(loggers).AddSingleton<IHostLifetime, NoSignals>();

    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
