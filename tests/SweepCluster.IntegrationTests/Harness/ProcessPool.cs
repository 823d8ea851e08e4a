using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using SweepCluster.TestWorker;

[assembly: AssemblyFixture(typeof(ProcessPools))]

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>
/// Idle processes that have run a command and can run another. A new process spends about three seconds of CPU time compiling
/// Orleans, Npgsql and the program, which is many times what most commands then need.
/// </summary>
internal sealed class ProcessPool
{
    // The last one in has compiled the most.
    private readonly ConcurrentStack<Process> idle = [];

    public Child Start(CommandRequest request)
    {
        if (!idle.TryPop(out var process))
        {
            process = Child.StartProcess(Child.TestWorker, new([CommandLoop.Argument], [], AppContext.BaseDirectory));
        }

        process.StandardInput.WriteLine(JsonSerializer.Serialize(request));
        return new(request.Arguments, process, this);
    }

    public void Return(Process process) => idle.Push(process);

    public void Clear()
    {
        while (idle.TryPop(out var process))
        {
            process.StandardInput.Close();
            process.WaitForExit(10_000);
            process.Kill();
            process.Dispose();
        }
    }
}

/// <summary>Workers have a pool of their own, because tests kill them and what they have compiled is lost.</summary>
public sealed class ProcessPools : IDisposable
{
    internal static ProcessPool Workers { get; } = new();

    internal static ProcessPool Commands { get; } = new();

    public void Dispose()
    {
        Workers.Clear();
        Commands.Clear();
    }
}
