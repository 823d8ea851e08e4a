using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Npgsql;
using SweepCluster.Cluster;
using SweepCluster.Reports.Pages;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Live;

/// <summary>Serves the live pages. It answers only GET, and nothing that it runs can write.</summary>
/// <param name="hosts">The names, besides localhost, by which a browser may ask for it.</param>
internal sealed class LiveServer(Database database, LivePages pages, IPEndPoint endpoint, IReadOnlyCollection<string> hosts)
{
    public async Task<WebApplication> StartAsync(ILoggerFactory loggers, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddBareHosting(loggers);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        var application = builder.Build();
        application.Run(AnswerAsync);
        try
        {
            await application.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await application.DisposeAsync();
            throw new ClusterException(
                $"cannot listen on {endpoint}: {error.GetBaseException().Message}.\nGive another --port or --listen."
            );
        }

        return application;
    }

    /// <summary>
    /// A site that the user has open can point its own name at this machine, and then read whatever answers to that name.
    /// It cannot do so with an address.
    /// </summary>
    public bool Answers(string host) =>
        hosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase)
        || (
            IPAddress.TryParse(host, out var address)
            && (IPAddress.IsLoopback(address) || !IPAddress.IsLoopback(endpoint.Address))
        );

    private static Task RefuseAsync(HttpResponse response, int status, string text)
    {
        (response.StatusCode, response.ContentType) = (status, "text/plain; charset=utf-8");
        return response.WriteAsync(text + "\n");
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        (response.Headers.CacheControl, response.Headers.XContentTypeOptions, response.Headers.XFrameOptions) = (
            "no-store",
            "nosniff",
            "DENY"
        );
        try
        {
            await (
                !Answers(request.Host.Host) ? RefuseAsync(response, 403, "Use this server's address, or see --allow-host.")
                : request.Method is not ("GET" or "HEAD") ? RefuseAsync(response, 405, "These pages only show.")
                : ServeAsync(request, response, context.RequestAborted)
            );
        }
        catch (StorageException error)
        {
            await RefuseAsync(response, error.IsBadInput ? 404 : 503, error.Message);
        }
        catch (NpgsqlException error)
        {
            database.ForgetConnections();
            await RefuseAsync(
                response,
                503,
                $"The database does not answer, so this page may be out of date: {Database.Describe(error)}."
            );
        }
    }

    private async Task ServeAsync(HttpRequest request, HttpResponse response, CancellationToken cancellation)
    {
        // PostgreSQL's text cannot hold a NUL.
        var (name, axes) = (request.Query["name"].ToString().Replace('\0', ' '), request.Query["axes"].ToString());
        switch (request.Path.Value)
        {
            case "/view":
                response.ContentType = "application/gzip";
                var view = await pages.ViewAsync(
                    name,
                    axes,
                    request.Query["gallery"].ToString(),
                    request.Query["pick"].ToArray(),
                    cancellation
                );
                await response.Body.WriteAsync(view, cancellation);
                break;
            case "/" or "/sweep":
                var (title, content) =
                    request.Path == "/"
                        ? ("Sweeps", await pages.OverviewAsync(cancellation))
                        : (name, await pages.SweepAsync(name, axes, cancellation));
                response.ContentType = "text/html; charset=utf-8";
                var whole = request.Query.ContainsKey("parts")
                    ? content.ToString()
                    : Document.Around(title, content, isLive: true);
                await response.WriteAsync(whole, cancellation);
                break;
            default:
                await RefuseAsync(response, 404, "There is no such page. Try /.");
                break;
        }
    }
}
