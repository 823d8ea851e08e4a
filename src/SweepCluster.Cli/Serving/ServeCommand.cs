using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using SweepCluster.Cli.Commands;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Cli.Serving;

/// <summary>Runs one command after another for a caller on its standard input and output, and ends when that input does.</summary>
internal static class ServeCommand
{
    // So long after its caller has gone, it ends whatever it is still doing. Nothing that was stored is lost by that.
    private static readonly TimeSpan LongestEnding = TimeSpan.FromSeconds(10);

    // Those that end by themselves, and answer with one document.
    private static readonly Lazy<RootCommand> Served = new(() =>
        [
            RunCommand.Create(),
            PlanCommand.Create(),
            PointCommand.Create(),
            SubmitCommand.Create(),
            StatusCommand.Create(),
            ControlCommands.Wait(),
            ControlCommands.Cancel(),
            ControlCommands.Resume(),
            SqlCommand.Create(),
            ReportCommand.Create(),
            ViewsCommand.Create(),
            Invocation.Db,
        ]
    );

    public static Command Create() =>
        Invocation.Handle(
            new("serve", "Take commands as lines of JSON on standard input, as the packages for Python and R send them."),
            RunAsync
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var requests = Channel.CreateUnbounded<(Request? Request, CancellationToken Stopping)>();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(invocation.Stopping);
        ended.Token.Register(() => Task.Delay(LongestEnding).ContinueWith(_ => Environment.Exit(1), TaskScheduler.Default));
        new Thread(() => Read(requests.Writer, ended)) { IsBackground = true }.Start();
        await using var output = Console.OpenStandardOutput();
        await foreach (var (request, stopping) in requests.Reader.ReadAllAsync(invocation.Stopping))
        {
            Call.Current = new(request ?? new(null, null, null, false), invocation.Resources, output, stopping);
            await AnswerAsync(Call.Current);
        }

        return ExitCode.Success;
    }

    // On a thread of its own, since reading blocks.
    private static void Read(ChannelWriter<(Request?, CancellationToken)> requests, CancellationTokenSource ended)
    {
        var ending = ended.Token;
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        var latest = CancellationTokenSource.CreateLinkedTokenSource(ending);
        while (input.ReadLine() is { } line)
        {
            var request = Parse(line);
            if (request?.Stop == true)
            {
                _ = latest.CancelAsync();
                continue;
            }

            latest = CancellationTokenSource.CreateLinkedTokenSource(ending);
            requests.TryWrite((request, latest.Token));
        }

        if (!ending.IsCancellationRequested)
        {
            ended.Cancel();
        }

        requests.TryComplete();
    }

    private static Request? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<Request>(line, Terminal.JsonOptions);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static async Task AnswerAsync(Call call)
    {
        try
        {
            var arguments = call.Request.Arguments
                ?? throw new BadInputException(
                    InputCode.BadArgument,
                    "a request is a line of JSON with arguments, a list of texts."
                );
            var parsed = Served.Value.Parse(arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0 || parsed.Action != parsed.CommandResult.Command.Action)
            {
                var causes = parsed.Errors.Select(error => error.Message).DefaultIfEmpty("serve gives no help.");
                throw new BadInputException(InputCode.BadArgument, string.Join('\n', causes));
            }

            Environment.CurrentDirectory = call.Request.Folder ?? Environment.CurrentDirectory;
            await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });
        }
        catch (Exception error) when (error is BadInputException or IOException)
        {
            ErrorPrinter.Print(error, verbose: false, json: true);
        }

        // Only a command that was stopped has not answered by now.
        call.Fail(new { Code = InputCode.Interrupted.Text(), Message = "the command was stopped.", IsBadInput = false });
    }
}
