using Microsoft.Extensions.Logging;
using Npgsql;
using SweepCluster.Storage;

namespace SweepCluster.UnitTests;

public class RetryTests
{
    private readonly SkippingClock time = new();
    private readonly ListLogger log = new();
    private int attempts;

    [Fact]
    public async Task An_outage_is_waited_out_and_its_setting_is_named_once_a_minute()
    {
        var full = Fault(PostgresErrorCodes.TooManyConnections, "too many connections for role \"ada\"");

        await RunAsync(() => time.Elapsed.TotalSeconds < 150 ? full : null, RetryRule.Transient);

        Assert.Equal(3, log.Lines.Count);
        Assert.All(log.Lines, line => Assert.Matches("^Waiting for the database: .* the role's connection limit$", line));
    }

    [Theory]
    [InlineData("57014", "statement_timeout")]
    [InlineData("55P03", "lock_timeout")]
    [InlineData("25P03", "idle_in_transaction_session_timeout")]
    [InlineData("25P04", "transaction_timeout")]
    public async Task A_timeout_gets_four_attempts_and_is_named(string code, string setting)
    {
        await Assert.ThrowsAsync<PostgresException>(() => RunAsync(() => Fault(code, "cut off"), RetryRule.Transient));

        Assert.Equal(4, attempts);
        Assert.Contains($"Raise {setting} ", Assert.Single(log.Lines));
    }

    [Theory]
    [InlineData("42P01", "no such table")]
    [InlineData("08P01", "SASL authentication failed")]
    [InlineData("08P01", "no such database: lab")]
    public async Task An_error_that_waiting_does_not_cure_gets_one_attempt(string code, string message)
    {
        await Assert.ThrowsAsync<PostgresException>(() => RunAsync(() => Fault(code, message), RetryRule.Transient));

        Assert.Equal(1, attempts);
    }

    [Fact]
    public async Task A_wait_ends_at_its_limit()
    {
        var rule = RetryRule.Transient with { MaxWait = TimeSpan.FromSeconds(15) };

        await Assert.ThrowsAsync<PostgresException>(() => RunAsync(() => Fault("08P01", "server conn crashed?"), rule));

        Assert.InRange(time.Elapsed.TotalSeconds, 15, 16);
    }

    [Fact]
    public async Task The_first_attempt_is_made_even_after_cancellation()
    {
        Assert.Equal(7, await new Retry(log, time).RunAsync(() => Task.FromResult(7), RetryRule.Transient, new(canceled: true)));
    }

    private static PostgresException Fault(string code, string message) => new(message, "ERROR", "ERROR", code);

    private async Task RunAsync(Func<Exception?> fault, RetryRule rule)
    {
        Task<bool> Step()
        {
            attempts++;
            return fault() is { } error ? Task.FromException<bool>(error) : Task.FromResult(true);
        }

        await new Retry(log, time).RunAsync(Step, rule, TestContext.Current.CancellationToken);
    }

    /// <summary>Lets every delay pass at once.</summary>
    private sealed class SkippingClock : TimeProvider
    {
        public TimeSpan Elapsed { get; private set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Elapsed.Ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Elapsed += dueTime;
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }

    private sealed class ListLogger : ILogger
    {
        public List<string> Lines { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Add(formatter(state, exception));
    }
}
