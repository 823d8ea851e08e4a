using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>A process that a test started, with what it has printed so far.</summary>
internal sealed class Child : IDisposable
{
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private readonly Process process;

    public Child(
        string assembly,
        IEnumerable<string> arguments,
        IEnumerable<KeyValuePair<string, string?>> environment,
        string folder
    )
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, assembly + ".dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        // A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        if (OperatingSystem.IsLinux())
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.ArgumentList.Insert(0, "--default-signal=INT");
            start.FileName = "env";
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Errors => Read(errors);

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public int TimesReady => Output.Split("worker ready").Length - 1;

    public static void Signal(int id, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {id}"]);
        kill.WaitForExit();
    }

    public void Signal(string signal) => Signal(Id, signal);

    public void Kill()
    {
        process.Kill();
        process.WaitForExit(10_000);
    }

    public async Task<Child> ExitsAsync(int code = 0)
    {
        await process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(TimeSpan.FromSeconds(120));
        Assert.True(process.ExitCode == code, $"Exit code {process.ExitCode}, not {code}.\n{this}");
        return this;
    }

    public override string ToString() =>
        $"--- {string.Join(' ', process.StartInfo.ArgumentList.TakeLast(3))} ({Id})\n{Output}{Errors}";

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
