using System.Text.Json.Nodes;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>
/// Takes the store back to a dump that was made under load, with the servers running, and recovers as the runbook says. No
/// record may change until the operator releases a name.
/// </summary>
internal sealed class Disaster(Deployment deployment, UnreliableApi api, Tally tally)
{
    public async Task RunAsync(string dump, List<Holding> promised)
    {
        var zone = deployment.Zone;
        var records = (await zone.PoolRecordsAsync()).Order().ToList();
        await deployment.RestoreAsync(dump);
        tally.Count("fault: store restored from an older dump");

        await deployment.CommandAsync("sync");
        foreach (var holding in promised)
        {
            await TryToTakeAsync(holding.Name);
        }

        await RecoverAsync();
        Assert.Equal(records, (await zone.PoolRecordsAsync()).Order());
    }

    /// <summary>Tokens are lost with the store, so the callers begin anew.</summary>
    public async Task ReleaseAllAsync()
    {
        foreach (var row in (await deployment.CommandAsync("list")).AsArray())
        {
            await ReleaseAsync($"{row!["subdomain"]}.{PoolRig.Domain}");
        }
    }

    private async Task TryToTakeAsync(string subdomain)
    {
        var reserved = await api.CallAsync(HttpMethod.Post, "reserve", new { subdomain }, default);
        if (reserved.Status == 201)
        {
            var commit = new { subdomain, reservationToken = reserved["reservationToken"], loadBalancerIP = "203.0.113.66" };
            Assert.NotEqual(200, (await api.CallAsync(HttpMethod.Post, "commit", commit, default)).Status);
            await api.CallAsync(HttpMethod.Delete, "release", commit, default);
        }
    }

    /// <summary>Claims act on the old store meanwhile, so the steps are repeated until they find nothing to do.</summary>
    private Task RecoverAsync() => Eventually.True(
        async () =>
        {
            var imports = (await deployment.CommandAsync("import", "--all")).AsArray();
            var problems = (await deployment.CommandAsync("plan"))[0]!["problems"]!.AsArray();
            List<JsonNode?> toRelease =
            [
                .. imports.Where(result => $"{result!["detail"]}".Contains("Release it", StringComparison.Ordinal)),
                .. problems.Where(problem => $"{problem!["detail"]}".Contains("pool release", StringComparison.Ordinal)),
            ];
            foreach (var name in toRelease.Select(entry => $"{entry!["name"]}").Distinct())
            {
                await ReleaseAsync(name);
            }

            Array.ForEach([.. imports], result => tally.Count($"import: {result!["result"]}"));
            return imports.Count + toRelease.Count == 0;
        },
        "the store is recovered");

    private Task<JsonNode> ReleaseAsync(string name) => deployment.CommandAsync("release", name, "--force");
}
