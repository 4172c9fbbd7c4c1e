using Crossplane.Fn.Provider.Tests.Commands;

namespace Crossplane.Fn.Provider.Tests.Recovery;

/// <summary>Runs the commands of docs/how-to/recover-the-pool.md as they are written, in a folder of their own.</summary>
internal sealed class Runbook(PoolRig rig) : IDisposable
{
    // The plan exits with 1 for what the steps after it mend.
    private const string MayFail = "provider-dynadot pool plan\n";

    private readonly TempFolder folder = new();

    public async Task RunAsync(string heading, Func<Task>? afterFirstBlock = null)
    {
        var page = await File.ReadAllTextAsync(Repository.PathOf("docs/how-to/recover-the-pool.md"));
        var section = page.Split($"\n## {heading}\n")[1].Split("\n## ")[0];
        var blocks = section.Split("```sh\n").Skip(1).Select(block => block.Split("```")[0]);
        string[] programs = [ChildProcess.Built("provider-dynadot"), PostgresServer.Tool("pg_dump")];
        var path = string.Join(':', [.. programs.Select(Path.GetDirectoryName), Environment.GetEnvironmentVariable("PATH")]);
        foreach (var (index, block) in blocks.Index())
        {
            var result = await ChildProcess.RunAsync(
                "bash", ["-ec", $"cd \"$0\"\n{block}", folder.Root], rig.EnvironmentOf(("PATH", path)));
            Assert.True(result.ExitCode == 0 || block == MayFail, $"{block}{result}");
            await (index == 0 && afterFirstBlock is not null ? afterFirstBlock() : Task.CompletedTask);
        }
    }

    public void Dispose() => folder.Dispose();
}
