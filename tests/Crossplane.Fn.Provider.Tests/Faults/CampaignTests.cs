using System.Globalization;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>One round for each API, or as many as FAULT_OPERATIONS takes. See docs/faults.md.</summary>
[NeedsPrograms]
public sealed class CampaignTests(ITestOutputHelper output)
{
    [Fact]
    public Task Promises_hold_under_faults_over_rest() => RunAsync("rest");

    [Fact]
    public Task Promises_hold_under_faults_over_legacy() => RunAsync("legacy");

    private static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : fallback;

    private async Task RunAsync(string api)
    {
        var seed = Setting("FAULT_SEED", 1);
        await using var deployment = await Deployment.CreateAsync();
        await deployment.StartAsync(api);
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
            var writes = deployment.Dynadot.Calls.Count(call => call.IsWrite);
            output.WriteLine($"DYNADOT_API={api} FAULT_SEED={seed}\n{campaign.Tally}\n{writes,7} DNS writes");
        }
    }
}
