using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Npgsql;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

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
    private static readonly TimeSpan MaxWaitForServer = TimeSpan.FromSeconds(15);

    private readonly CancellationTokenSource interrupted = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly ParseResult parsed;
    private EmbeddedServer? embedded;
    private Database? database;
    private ILoggerFactory? loggers;

    private Invocation(ParseResult parsed)
    {
        this.parsed = parsed;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];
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

    /// <summary>Made when it is first needed, which is never in a command without a database.</summary>
    public ILoggerFactory Loggers => loggers ??= TerminalLogger.CreateFactory(parsed.GetValue(Verbose));

    public ActivityLine Activity { get; } = new();

    /// <summary>Set by the first Ctrl-C or SIGTERM.</summary>
    public CancellationToken Stopping => stopping.Token;

    /// <summary>Set by Ctrl-C, or by a second SIGTERM.</summary>
    public CancellationToken Interrupted => interrupted.Token;

    public bool WantsJson => parsed.GetValue(Json);

    /// <summary>The server that the user named, or null for the embedded one.</summary>
    public DatabaseAddress? NamedServer =>
        (parsed.GetValue(Db) ?? (Environment.GetEnvironmentVariable("SWEEPCLUSTER_DB") is { Length: > 0 } set ? set : null))
            is { } text
            ? DatabaseAddress.Parse(text)
            : null;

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

    /// <summary>
    /// Waits a little for a server that is starting or full, and with <paramref name="awaitServer"/> for one that is down.
    /// </summary>
    public async Task<Database> OpenDatabaseAsync(bool viewsSuffice = false, bool awaitServer = false)
    {
        var address = NamedServer
            ?? (embedded = await EmbeddedServer.JoinAsync(DataFolder.FromEnvironment(), Terminal.Note, Stopping)).Address;
        var retry = new Retry(Loggers.CreateLogger<Retry>(), TimeProvider.System);
        var rule = new RetryRule(WaitsOut: error =>
            DatabaseFaults.IsTransient(error) && (awaitServer || error.InnerException is PostgresException)
        )
        {
            MaxWait = MaxWaitForServer,
        };
        database = await retry.RunAsync(() => Database.OpenAsync(address, viewsSuffice, Stopping, retry), rule, Stopping);
        return database;
    }

    /// <summary>Does work that takes no token, and abandons it on Ctrl-C.</summary>
    public T UntilStopped<T>(Func<T> work) => Task.Run(work, Stopping).WaitAsync(Stopping).GetAwaiter().GetResult();

    public async ValueTask DisposeAsync()
    {
        Activity.Dispose();
        await (database?.DisposeAsync() ?? default);
        await (embedded?.DisposeAsync() ?? default);
        Array.ForEach(signals, signal => signal.Dispose());
        loggers?.Dispose();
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
