using Crossplane.Fn.Provider.Tests.Controller;
using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>An author of PoolAllocations, who has one at a time and competes with the API's callers for its name.</summary>
internal sealed class Claimant(string prefix, KubeClient kube, Holdings holdings, Random random, Tally tally)
{
    private readonly List<LiveObject> deleted = [];
    private (LiveObject Object, Holding Wanted)? current;
    private bool isAcknowledged;
    private int created;

    /// <summary>Makes sure that the faults meet a claim that holds its name, however slow the controller is.</summary>
    public async Task StartAsync(string name)
    {
        var (claim, wanted) = await CreateAsync(name);
        await claim.ReadyAsync();
        await LookAsync(claim, wanted);
    }

    public async Task StepAsync(CancellationToken ct)
    {
        await Task.Delay(random.Next(500), ct);
        if (current is not var (claim, wanted))
        {
            await CreateAsync(Any(SharedZone.Names));
            return;
        }

        await LookAsync(claim, wanted);
        await (random.Next(10) switch
        {
            0 => DeleteAsync(claim, wanted),
            1 => MoveAsync(claim, wanted with { Target = new(Any(SharedZone.Addresses)) }),
            _ => Task.CompletedTask,
        });
    }

    /// <summary>A claim that still waits for its name could get it at any moment, so it is withdrawn.</summary>
    public async Task SettleAsync(bool withdrawAny = false)
    {
        if (current is var (claim, wanted))
        {
            var stays = isAcknowledged && !withdrawAny && !SharedZone.BlockedNames.Contains(wanted.Name);
            await (stays ? claim.ReadyAsync() : DeleteAsync(claim, wanted));
        }

        await Task.WhenAll(deleted.Select(old => old.GoneAsync()));
        deleted.Clear();
    }

    private string Any(string[] choices) => choices[random.Next(choices.Length)];

    private async Task<(LiveObject, Holding)> CreateAsync(string name)
    {
        var address = Any(SharedZone.Addresses);
        var claim = await LiveObject.CreateAsync(kube, ProviderManifests.Allocation($"{prefix}-{++created}", name, address));
        current = (claim, new Holding(name, claim.Path, new(address)));
        isAcknowledged = false;
        tally.CountOperation("claim created");
        return current.Value;
    }

    private async Task LookAsync(LiveObject claim, Holding wanted)
    {
        var status = (await claim.GetAsync())["status"];
        var holdsTheName = status?["atProvider"]?["owner"] is not null;
        Assert.False(isAcknowledged && !holdsTheName, $"{wanted} is lost: {status}");
        if (holdsTheName && !isAcknowledged)
        {
            isAcknowledged = true;
            holdings.Acknowledge(wanted);
            tally.Count("claim seen to hold its name");
        }
    }

    private async Task MoveAsync(LiveObject claim, Holding wanted)
    {
        await claim.PatchAsync($$"""spec: {forProvider: {loadBalancerIP: "{{wanted.Target!.V4}}"} }""");
        current = (claim, wanted);
        tally.CountOperation("claim moved");
        if (isAcknowledged)
        {
            holdings.Acknowledge(wanted);
        }
    }

    private async Task DeleteAsync(LiveObject claim, Holding wanted)
    {
        holdings.GiveUp(wanted);
        await claim.DeleteAsync();
        deleted.Add(claim);
        current = null;
        tally.CountOperation("claim deleted");
    }
}
