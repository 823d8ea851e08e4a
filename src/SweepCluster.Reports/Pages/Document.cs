using System.Security.Cryptography;
using System.Text;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Pages;

/// <summary>Wraps a page's content with all that it needs, and forbids the browser to run or fetch anything else.</summary>
internal static class Document
{
    private static readonly string Script = string.Concat(
        ((string[])["values.js", "downloads.js", "page.js", "live.js"]).Select(Assets.Text)
    );

    private static readonly string Style =
        $"@font-face{{font-family:Inter;src:url(data:font/ttf;base64,{Convert.ToBase64String(Typeface.File)})}}\n"
        + Assets.Text("page.css");

    private static readonly string Policy =
        "default-src 'none'; img-src 'self' file: blob: data:; font-src data:; connect-src 'self'; "
        + $"base-uri 'none'; form-action 'none'; script-src '{Hash(Script)}'; style-src '{Hash(Style)}'";

    public static string Around(string title, Html content, bool isLive) =>
        Html.Of(
                $"""
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="{Policy}">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>{title} · SweepCluster</title>
                <link rel="icon" href="data:,">
                <style>{Html.Trusted(Style)}</style>
                </head>
                <body class="{(isLive ? "live" : "")}">
                <p id="fault" role="alert" hidden><span></span> <a href="./">All sweeps</a></p>
                {content}
                <div id="hint" role="status" hidden></div>
                <script type="module">{Html.Trusted(Script)}</script>
                </body>
                </html>

                """
            )
            .ToString();

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
