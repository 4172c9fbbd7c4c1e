using Xunit;

namespace Crossplane.Fn.Testing;

public static class InstalledTool
{
    public static string Find(string name, IEnumerable<string> likelyFolders) => TryFind(name, likelyFolders)
        ?? throw new InvalidOperationException($"{name} is not installed. Run scripts/install-test-tools.sh.");

    public static string? TryFind(string name, IEnumerable<string> likelyFolders) =>
        likelyFolders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static async Task<string> RunAsync(string program, string[] arguments, string input = "")
    {
        var result = await ChildProcess.RunAsync(program, arguments, input: input);
        Assert.True(result.ExitCode == 0, $"{program} failed: {result.Error}{result.Output}");
        return result.Output;
    }
}
