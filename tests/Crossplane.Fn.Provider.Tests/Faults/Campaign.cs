using Xunit.Sdk;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Rounds of operations under faults. After each, the store and the zone must come to show what was promised.</summary>
internal sealed class Campaign : IDisposable
{
    private const int CallerCount = 8;
    private const int ClaimantCount = 2;
    private const int RoundsPerRestore = 2;

    private readonly HttpClient http = new() { Timeout = Eventually.Patience };
    private readonly Holdings holdings = new();
    private readonly Deployment deployment;
    private readonly Saboteur saboteur;
    private readonly UnreliableApi observer;
    private readonly List<Caller> callers;
    private readonly List<Claimant> claimants;

    public Campaign(Deployment deployment, int seed)
    {
        var seeds = new Random(seed);
        Random NextRandom() => new(seeds.Next());
        UnreliableApi NextApi(Tally tally) => new(http, deployment.ApiPorts, NextRandom(), tally);

        this.deployment = deployment;
        saboteur = new Saboteur(deployment, NextRandom(), Tally);
        observer = NextApi(new Tally());
        callers =
        [
            .. Enumerable.Range(0, CallerCount).Select(_ => new Caller(NextApi(Tally), holdings, deployment.Zone, NextRandom())),
        ];
        claimants =
        [
            .. Enumerable.Range(0, ClaimantCount)
                .Select(number => new Claimant($"claim{number}", deployment.Kube, holdings, NextRandom(), Tally)),
        ];
    }

    public Tally Tally { get; } = new();

    public async Task RunAsync(int leastOperations)
    {
        await Task.WhenAll(claimants.Select((claimant, number) => claimant.StartAsync(SharedZone.Names[^(number + 1)])));
        for (var round = 0; round == 0 || Tally.Operations < leastOperations; round++)
        {
            await WorkUnderFaultsAsync();
            await Task.WhenAll(claimants.Select(claimant => claimant.SettleAsync()));
            await ConvergeAsync();
            if (round % RoundsPerRestore == 0)
            {
                await LoseTheStoreAsync();
            }

            deployment.Zone.AssertUnharmed();
            deployment.Processes.ForEach(process => process.AssertSound());
            Tally.Count("rounds converged");
            TestContext.Current.TestOutputHelper?.WriteLine($"Converged after {Tally.Operations} operations.");
        }
    }

    public void Dispose() => http.Dispose();

    private async Task WorkUnderFaultsAsync()
    {
        using var failure = new CancellationTokenSource();
        async Task StoppingAllOnFailureAsync(Func<CancellationToken, Task> work)
        {
            try
            {
                await work(failure.Token);
            }
            catch
            {
                await failure.CancelAsync();
                throw;
            }
        }

        var faults = StoppingAllOnFailureAsync(saboteur.RunAsync);
        Task RepeatAsync(Func<CancellationToken, Task> step) => StoppingAllOnFailureAsync(async ct =>
        {
            while (!faults.IsCompleted)
            {
                await step(ct);
                deployment.Zone.AssertUnharmed();
            }
        });

        await Task.WhenAll(
        [
            .. callers.Select(caller => RepeatAsync(caller.StepAsync)),
            .. claimants.Select(claimant => RepeatAsync(claimant.StepAsync)),
            faults,
        ]);
    }

    private async Task LoseTheStoreAsync()
    {
        var disaster = new Disaster(deployment, observer, Tally);
        await disaster.RunAsync(saboteur.Dump, holdings.Active().FindAll(CanBePublished));
        await ConvergeAsync(withBlockedNames: false);

        await Task.WhenAll(claimants.Select(claimant => claimant.SettleAsync(withdrawAny: true)));
        await disaster.ReleaseAllAsync();
        holdings.Clear();
        callers.ForEach(caller => caller.Forget());
        await ConvergeAsync();
    }

    /// <summary>A name that has no records is known to the store alone, so a restore can lose it or bring it back.</summary>
    private async Task ConvergeAsync(bool withBlockedNames = true)
    {
        var zone = deployment.Zone;
        var promised = holdings.Active().FindAll(holding => withBlockedNames || CanBePublished(holding));
        var published = promised.FindAll(CanBePublished);
        var expected = Describe(
            promised.Select(holding => $"{holding.Name} {holding.Target} {(CanBePublished(holding) ? "published" : "pending")}"),
            published.SelectMany(holding => zone.RecordsOf(holding.Name, holding.Target!)));
        var actual = "";
        try
        {
            await Eventually.True(
                async () => (actual = await ObserveAsync(withBlockedNames)) == expected, "everything has converged");
        }
        catch (TrueException error)
        {
            Assert.Fail($"{error.Message}\nPromised:\n{expected}\nFound:\n{actual}\n{await deployment.CommandAsync("plan")}");
        }

        foreach (var holding in published)
        {
            Assert.Null(await zone.FindWrongAnswerAsync(holding.Name, holding.Target!));
        }
    }

    private async Task<string> ObserveAsync(bool withBlockedNames)
    {
        var rows =
            from row in (await observer.CallAsync(HttpMethod.Get, "list", null, default)).Body["allocations"]!.AsArray()
            where withBlockedNames || !SharedZone.BlockedNames.Contains($"{row["subdomain"]}")
            let target = new Target(
                $"{row["loadBalancerIP"]}", (string?)row["loadBalancerIPv6"], (string?)row["consoleLoadBalancerIP"])
            select $"{row["subdomain"]} {target} {row["dns"]}";
        return Describe(rows, await deployment.Zone.PoolRecordsAsync());
    }

    private static bool CanBePublished(Holding holding) => !SharedZone.BlockedNames.Contains(holding.Name);

    private static string Describe(IEnumerable<string> rows, IEnumerable<string> records) =>
        string.Join('\n', [.. rows.Order(), .. records.Order()]);
}
