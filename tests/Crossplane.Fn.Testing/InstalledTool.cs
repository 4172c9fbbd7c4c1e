namespace Crossplane.Fn.Testing;

internal static class InstalledTool
{
    public static string Find(string name, IEnumerable<string> likelyFolders) =>
        likelyFolders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException($"{name} is not installed. Run scripts/install-test-tools.sh.");
}
