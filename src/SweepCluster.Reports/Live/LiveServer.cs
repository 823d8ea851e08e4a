using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Pages;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Live;

/// <summary>Serves the live pages. It answers only GET, and nothing that it runs can write.</summary>
/// <param name="hosts">The names, besides localhost, by which a browser may ask for it.</param>
public sealed class LiveServer(Database database, LivePages pages, IPEndPoint endpoint, IReadOnlyCollection<string> hosts)
{
    /// <param name="addHosting">Adds the program's logging and its handling of signals.</param>
    public async Task<WebApplication> StartAsync(Action<IServiceCollection> addHosting, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        addHosting(builder.Services);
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
            var reason = error.GetBaseException().Message;
            throw new StorageException(
                InputCode.NetworkAddress.Text(),
                $"cannot listen on {endpoint}: {reason}.\nGive another --port or --listen."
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
        || (IPAddress.TryParse(host, out var ip) && (IPAddress.IsLoopback(ip) || !IPAddress.IsLoopback(endpoint.Address)));

    private static Task RefuseAsync(HttpResponse response, int status, string text)
    {
        response.StatusCode = status;

        // A page's own script shows the text itself.
        var request = response.HttpContext.Request;
        var isPage = request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
        var content = Html.Of($"""<main><h1>SweepCluster</h1><p class="note">{text}</p><p><a href="/">All sweeps</a></p></main>""");
        response.ContentType = $"text/{(isPage ? "html" : "plain")}; charset=utf-8";
        return response.WriteAsync(isPage ? Document.Around("Error", content, isLive: false) : text + "\n");
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        var response = context.Response;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.XFrameOptions = "DENY";
        try
        {
            await (
                !Answers(request.Host.Host) ? RefuseAsync(response, 403, "Use this server's address, or see --allow-host.")
                : request.Method is not ("GET" or "HEAD") ? RefuseAsync(response, 405, "These pages are read-only.")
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
            var reason = DatabaseFaults.Describe(error);
            await RefuseAsync(response, 503, $"The database does not answer, so this page may be out of date: {reason}.");
        }
    }

    private async Task ServeAsync(HttpRequest request, HttpResponse response, CancellationToken cancellation)
    {
        Task WritePageAsync(string title, Html content)
        {
            response.ContentType = "text/html; charset=utf-8";
            var page = request.Query.ContainsKey("parts") ? content.ToString() : Document.Around(title, content, isLive: true);
            return response.WriteAsync(page, cancellation);
        }

        // PostgreSQL's text cannot hold a NUL.
        var name = request.Query["name"].ToString().Replace('\0', ' ');
        var axes = request.Query["axes"].ToString();
        switch (request.Path.Value)
        {
            case "/view":
                response.ContentType = "application/gzip";
                var gallery = request.Query["gallery"].ToString();
                var view = await pages.ViewAsync(name, axes, gallery, request.Query["pick"].ToArray(), cancellation);
                await response.Body.WriteAsync(view, cancellation);
                break;
            case "/":
                await WritePageAsync("Sweeps", await pages.OverviewAsync(cancellation));
                break;
            case "/sweep":
                await WritePageAsync(name, await pages.SweepAsync(name, axes, cancellation));
                break;
            default:
                await RefuseAsync(response, 404, "There is no such page.");
                break;
        }
    }
}
