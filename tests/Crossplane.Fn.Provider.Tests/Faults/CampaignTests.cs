using System.Globalization;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>One round for each DNS host and layout, or as many as FAULT_OPERATIONS takes. See docs/faults.md.</summary>
[NeedsPrograms]
public sealed class CampaignTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Promises_hold_under_faults_over_rest() => await RunAsync(await ZoneAtDynadot.StartAsync("rest"));

    [Fact]
    public async Task Promises_hold_under_faults_over_legacy() => await RunAsync(await ZoneAtDynadot.StartAsync("legacy"));

    [Fact]
    public async Task Promises_hold_under_faults_on_PowerDNS_flat_and_behind_PgBouncer() =>
        await RunAsync(await ZoneAtPowerDns.StartAsync(isDelegated: false), behindPooler: true);

    [Fact]
    public async Task Promises_hold_under_faults_on_PowerDNS_delegated() =>
        await RunAsync(await ZoneAtPowerDns.StartAsync(isDelegated: true));

    private static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : fallback;

    private async Task RunAsync(SharedZone zone, bool behindPooler = false)
    {
        var seed = Setting("FAULT_SEED", 1);
        await using var deployment = await Deployment.CreateAsync(zone);
        await deployment.StartAsync(behindPooler);
        using var campaign = new Campaign(deployment, seed);
        try
        {
            await campaign.RunAsync(Setting("FAULT_OPERATIONS", 0));
        }
        catch
        {
            foreach (var process in deployment.Processes)
            {
                output.WriteLine($"The log of {process.Name} ends:\n{string.Join('\n', process.Log.Split('\n').TakeLast(40))}");
            }

            throw;
        }
        finally
        {
            output.WriteLine($"FAULT_SEED={seed}\n{campaign.Tally}\n{zone.Writes,7} DNS writes");
        }
    }
}
