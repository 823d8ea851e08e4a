using Microsoft.Extensions.Logging;

namespace SweepCluster.Cli.Output;

/// <summary>Logs as plain lines on stderr: our own always, and Orleans' warnings and stack traces only when verbose.</summary>
internal sealed class TerminalLogger(bool verbose) : ILogger, ILoggerProvider
{
    public static ILoggerFactory CreateFactory(bool verbose) =>
        LoggerFactory.Create(logging =>
            logging
                .AddProvider(new TerminalLogger(verbose))
                .SetMinimumLevel(verbose ? LogLevel.Warning : LogLevel.None)
                .AddFilter("SweepCluster", LogLevel.Information)
        );

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) =>
        Terminal.Note(
            $"{DateTime.Now:HH:mm:ss} {formatter(state, exception)}{(verbose && exception is not null ? $"\n{exception}" : "")}"
        );

    public void Dispose()
    {
        // It holds nothing.
    }
}
