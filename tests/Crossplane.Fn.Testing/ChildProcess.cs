using System.Diagnostics;
using System.Globalization;
using System.Text;
using Xunit;

namespace Crossplane.Fn.Testing;

public sealed record ProcessResult(int ExitCode, string Output, string Error);

/// <summary>A program under test, or a tool that a test needs. Disposing kills it.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public ChildProcess(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string?>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Error => Read(error);

    /// <summary>One of our programs: from the folder in PUBLISHED_PROGRAMS if set, else as built beside the tests.</summary>
    public static string Built(string name)
    {
        Needs.AssertMarked(Needs.Programs);
        var published = Environment.GetEnvironmentVariable("PUBLISHED_PROGRAMS");
        return Path.Combine(string.IsNullOrEmpty(published) ? AppContext.BaseDirectory : published, name);
    }

    public static async Task<ProcessResult> RunAsync(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string?>? environment = null,
        string input = "")
    {
        using var child = new ChildProcess(program, arguments, environment);
        await child.process.StandardInput.WriteAsync(input);
        child.process.StandardInput.Close();
        return await child.WaitAsync();
    }

    public async Task<ProcessResult> WaitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return new ProcessResult(process.ExitCode, Output, Error);
    }

    /// <summary>Waits until a function says that it listens, and fails with its error if it ends instead.</summary>
    public async Task UntilStartedAsync()
    {
        await Eventually.True(() => HasExited || Output.Contains("Application started"), "the function listens");
        Assert.False(HasExited, Error);
    }

    /// <summary>Sends SIGTERM, as the kubelet does, and waits for the exit.</summary>
    public async Task<ProcessResult> TerminateAsync()
    {
        await SignalAsync("TERM");
        return await WaitAsync();
    }

    /// <summary>STOP suspends it, as Ctrl-Z or a frozen machine would, and CONT lets it go on.</summary>
    public Task SignalAsync(string signal) =>
        RunAsync("sh", ["-c", "kill -s \"$0\" \"$1\"", signal, Id.ToString(CultureInfo.InvariantCulture)]);

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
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
