using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Cluster.Monitoring;

/// <summary>
/// <c>/healthz</c> answers while the process does, since a worker recovers from everything else by itself. <c>/readyz</c>
/// answers 503 while it is joining, draining or without its database.
/// </summary>
public static class HealthServer
{
    public static async Task<IAsyncDisposable> StartAsync(
        IPEndPoint endpoint,
        Func<bool> isReady,
        ILoggerFactory loggers,
        CancellationToken cancellation
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        builder.Services.AddBareHosting(loggers);
        var server = builder.Build();
        server.Run(context =>
        {
            Task Answer(int status, string text)
            {
                context.Response.StatusCode = status;
                return context.Response.WriteAsync(text + "\n");
            }

            return context.Request.Path.Value switch
            {
                "/healthz" => Answer(200, "alive"),
                "/readyz" => isReady() ? Answer(200, "ready") : Answer(503, "not ready"),
                _ => Answer(404, "try /healthz or /readyz"),
            };
        });
        try
        {
            await server.StartAsync(cancellation);
            return server;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new ClusterException(InputCode.NetworkAddress, $"cannot listen on {endpoint}. Give another --health-port.");
        }
    }
}
