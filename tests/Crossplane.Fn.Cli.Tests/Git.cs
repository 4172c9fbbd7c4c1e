namespace Crossplane.Fn.Cli.Tests;

internal static class Git
{
    public static Task<string> RunAsync(string folder, params string[] arguments) =>
        InstalledTool.RunAsync("git", ["-C", folder, "-c", "user.name=test", "-c", "user.email=test@mail.example", .. arguments]);

    public static async Task CommitAllAsync(string folder)
    {
        await RunAsync(folder, "init");
        await RunAsync(folder, "add", ".");
        await RunAsync(folder, "commit", "-m", "Add claims");
    }
}
