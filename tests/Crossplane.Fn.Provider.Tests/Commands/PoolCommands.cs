using System.Text.Json.Nodes;

namespace Crossplane.Fn.Provider.Tests.Commands;

/// <summary>Runs the built program with a rig's settings, as an operator would.</summary>
internal static class PoolCommands
{
    public static Dictionary<string, string?> EnvironmentOf(this PoolRig rig, params (string Name, string Value)[] more) =>
        PoolRig.With(rig.Variables, more).ToDictionary(variable => variable.Key, string? (variable) => variable.Value);

    public static ChildProcess Start(this PoolRig rig, string arguments, params (string Name, string Value)[] more) =>
        new(ChildProcess.Built("provider-dynadot"), ["pool", .. arguments.Split(' ')], rig.EnvironmentOf(more));

    public static async Task<ProcessResult> RunAsync(
        this PoolRig rig, int status, string arguments, params (string Name, string Value)[] more)
    {
        using var command = rig.Start(arguments, more);
        var result = await command.WaitAsync();
        Assert.True(result.ExitCode == status, $"{arguments}: {result}");
        return result;
    }

    public static async Task<JsonNode> JsonAsync(this PoolRig rig, int status, string arguments) =>
        JsonNode.Parse((await rig.RunAsync(status, $"{arguments} --output json")).Output)!;

    /// <summary>The plan's problems or notes, each as "name reason".</summary>
    public static async Task<List<string>> PlannedAsync(this PoolRig rig, int status, string list) =>
    [
        .. (await rig.JsonAsync(status, "plan")).AsArray()
            .SelectMany(zone => zone![list]!.AsArray())
            .Select(entry => $"{entry!["name"]} {entry["reason"]}"),
    ];

    /// <summary>Reserves and commits a name, and gives its token.</summary>
    public static async Task<string> CommitAsync(this PoolRig rig, string subdomain, string flags = $"--ip {PoolRig.Address}")
    {
        var token = $"{(await rig.JsonAsync(0, $"reserve {subdomain}.{PoolRig.Domain}"))["reservationToken"]}";
        await rig.RunAsync(0, $"commit {subdomain}.{PoolRig.Domain} --token {token} {flags}");
        return token;
    }
}
