namespace Crossplane.Fn.Packaging.Tests;

internal static class Shell
{
    /// <summary>Runs a bash command in a folder, with arguments as $1 and on. It must succeed; its output is returned.</summary>
    public static async Task<string> RunAsync(string folder, string command, params string[] arguments)
    {
        using var child = new ChildProcess("bash", ["-euo", "pipefail", "-c", $"cd \"$0\"; {command}", folder, .. arguments]);

        // Builds may outlast the patience of one wait on a busy machine.
        using var hang = new CancellationTokenSource(TimeSpan.FromMinutes(15));
        while (!child.HasExited)
        {
            await Task.Delay(50, hang.Token);
        }

        var result = await child.WaitAsync();
        Assert.True(result.ExitCode == 0, $"{command} failed:\n{result.Output}{result.Error}");
        return result.Output;
    }

    public static void SkipWithout(string tool) => Assert.SkipUnless(
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(path => File.Exists(Path.Combine(path, tool))),
        $"{tool} is not installed.");
}
