using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using SweepCluster.Cli.Output;
using SweepCluster.Cli.Serving;
using SweepCluster.Storage;

namespace SweepCluster.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>Failed points, or a fault at run time.</summary>
    Failure = 1,

    BadInput = 2,

    Interrupted = 130,
}

/// <summary>One run of one command: its arguments, its signals, and the database if it asks for one.</summary>
internal sealed class Invocation : IAsyncDisposable
{
    private readonly CancellationTokenSource interrupted = new();
    private readonly CancellationTokenSource stopping;
    private readonly PosixSignalRegistration[] signals;
    private readonly ParseResult parsed;

    private Invocation(ParseResult parsed)
    {
        this.parsed = parsed;
        stopping = CancellationTokenSource.CreateLinkedTokenSource(Call?.Stopping ?? default);
        Resources = Call?.Resources ?? new(parsed.GetValue(Verbose));
        PosixSignal[] heeded = Call is null ? [PosixSignal.SIGINT, PosixSignal.SIGTERM] : [];
        signals = Array.ConvertAll(heeded, signal => PosixSignalRegistration.Create(signal, OnSignal));
    }

    public static Option<string> Db { get; } =
        new("--db")
        {
            Description =
                "A postgresql:// URL or an Npgsql connection string. Default: SWEEPCLUSTER_DB, or else an embedded server.",
            HelpName = "URL",
            Recursive = true,
        };

    public static Option<bool> Json { get; } = new("--json") { Description = "Report as JSON.", Recursive = true };

    public static Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Show stack traces and Orleans' warnings.", Recursive = true };

    /// <summary>Null unless it runs for a caller of <c>serve</c>.</summary>
    public Call? Call { get; } = Call.Current;

    /// <summary>Texts that take the place of files.</summary>
    public IReadOnlyDictionary<string, string>? Files => Call?.Request.Files;

    public Resources Resources { get; }

    public ILoggerFactory Loggers => Resources.Loggers;

    public ActivityLine Activity { get; } = new();

    /// <summary>Set by the first Ctrl-C or SIGTERM.</summary>
    public CancellationToken Stopping => stopping.Token;

    /// <summary>Set by Ctrl-C, or by a second SIGTERM.</summary>
    public CancellationToken Interrupted => interrupted.Token;

    public bool WantsJson => Call is not null || parsed.GetValue(Json);

    /// <summary>The server that the user named, or null for the embedded one.</summary>
    public DatabaseAddress? NamedServer => ServerText is { } text ? DatabaseAddress.Parse(text) : null;

    private string? ServerText =>
        parsed.GetValue(Db) ?? (Environment.GetEnvironmentVariable("SWEEPCLUSTER_DB") is { Length: > 0 } set ? set : null);

    /// <summary>Gives a command its action. Every error of every command reaches the one printer from here.</summary>
    public static Command Handle(Command command, Func<Invocation, Task<ExitCode>> action)
    {
        command.SetAction(
            async (parsed, _) =>
            {
                try
                {
                    await using var invocation = new Invocation(parsed);
                    try
                    {
                        return (int)await action(invocation);
                    }
                    catch (Exception) when (invocation.Stopping.IsCancellationRequested)
                    {
                        return (int)ExitCode.Interrupted;
                    }
                }
                catch (Exception error)
                {
                    return (int)ErrorPrinter.Print(error, parsed.GetValue(Verbose), parsed.GetValue(Json));
                }
            }
        );
        return command;
    }

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>Prints a command's result in the form that was asked for.</summary>
    public void Report(object json, Action human)
    {
        Activity.Hide();
        if (WantsJson)
        {
            Terminal.Json(json);
        }
        else
        {
            human();
        }
    }

    /// <inheritdoc cref="Resources.OpenDatabaseAsync"/>
    public Task<Database> OpenDatabaseAsync(bool viewsSuffice = false, bool awaitServer = false) =>
        Resources.OpenDatabaseAsync(ServerText, viewsSuffice, awaitServer, Stopping);

    /// <summary>Does work that takes no token, and abandons it on Ctrl-C.</summary>
    public T UntilStopped<T>(Func<T> work) => Task.Run(work, Stopping).WaitAsync(Stopping).GetAwaiter().GetResult();

    public async ValueTask DisposeAsync()
    {
        Activity.Dispose();
        await (Call is null ? Resources.DisposeAsync() : default);
        Array.ForEach(signals, signal => signal.Dispose());
        interrupted.Dispose();
        stopping.Dispose();
    }

    // Signals never kill the process, since `dotnet run` passes on a Ctrl-C that the terminal has delivered already.
    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        if (context.Signal == PosixSignal.SIGINT || stopping.IsCancellationRequested)
        {
            _ = interrupted.CancelAsync();
        }

        _ = stopping.CancelAsync();
    }
}
