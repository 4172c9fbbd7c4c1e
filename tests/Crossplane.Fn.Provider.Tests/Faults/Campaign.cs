using Xunit.Sdk;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Rounds of operations under faults. After each, the store and the zone must come to show what was promised.</summary>
internal sealed class Campaign : IDisposable
{
    private const int CallerCount = 8;
    private const int ClaimantCount = 2;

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
        do
        {
            await WorkUnderFaultsAsync();
            await Task.WhenAll(claimants.Select(claimant => claimant.SettleAsync()));
            await ConvergeAsync();
            deployment.Zone.AssertUnharmed();
            deployment.Processes.ForEach(process => process.AssertSound());
            Tally.Count("rounds converged");
            TestContext.Current.TestOutputHelper?.WriteLine($"Converged after {Tally.Operations} operations.");
        }
        while (Tally.Operations < leastOperations);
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

    private async Task ConvergeAsync()
    {
        var promised = holdings.Active();
        var published = promised.FindAll(holding => holding.Name != SharedZone.BlockedName);
        var expected = Describe(
            promised.Select(holding =>
                $"{holding.Name} {holding.Address} {(published.Contains(holding) ? "published" : "pending")}"),
            SharedZone.Foreign.With(published.SelectMany(holding => PoolRig.SixRecords(holding.Name, holding.Address!))));
        var actual = "";
        try
        {
            await Eventually.True(async () => (actual = await ObserveAsync()) == expected, "everything has converged");
        }
        catch (TrueException error)
        {
            Assert.Fail($"{error.Message}\nPromised:\n{expected}\nFound:\n{actual}");
        }
    }

    private async Task<string> ObserveAsync()
    {
        var rows = (await observer.CallAsync(HttpMethod.Get, "list", null, default)).Body["allocations"]!.AsArray();
        return Describe(rows.Select(row => $"{row!["subdomain"]} {row["loadBalancerIP"]} {row["dns"]}"), deployment.Zone.Now);
    }

    private static string Describe(IEnumerable<string> rows, SimulatedZone zone) => $"{string.Join('\n', rows.Order())}\n{zone}";
}
