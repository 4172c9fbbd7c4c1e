using Crossplane.Fn.Testing.Kubernetes;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class ConfigTests : ControllerTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_configuration_and_its_secret_may_be_deleted_before_their_users(bool namespaced)
    {
        var @namespace = namespaced ? Cluster.Namespace : null;
        var config = await ConfigureAsync(namespaced: namespaced);
        var shop = await AllocateAsync(@namespace: @namespace);
        StartController();
        await shop.ReadyAsync();

        await config.DeleteAsync();
        Assert.Equal(1, (int)(await config.ConditionAsync("Terminating", "InUse"))["status"]!["users"]!);
        await config.EventAsync("Warning UsageAccounting");
        var late = await CreateAsync(ProviderManifests.Allocation("late", "late", Address, @namespace));
        await late.FailsWithAsync("is being deleted");
        await late.DeleteAndWaitAsync();

        await Credentials.DeleteAsync();
        await shop.FailsWithAsync($"Secret {Cluster.Namespace}/pool does not exist");
        await shop.DeleteAndWaitAsync();
        await config.GoneAsync();
        Assert.Equal("", Published());
    }

    [Fact]
    public async Task Each_fault_in_the_credentials_is_named_and_mended_without_a_restart_or_a_leak()
    {
        const string Password = "wrong-password-123";
        const string Key = "wrong-key-456";
        var good = new Dictionary<string, string>(Variables);
        await SetVariableAsync("PDM_DATABASE_URL", "");
        await SetVariableAsync("DYNADOT_API_KEY", Key);
        var config = await ConfigureAsync();
        var shop = await AllocateAsync();
        var controller = StartController(flags: "--debug");
        var shown = new List<object> { await shop.FailsWithAsync("PDM_DATABASE_URL is not set") };
        await config.ConditionAsync("Ready", "Unavailable", "PDM_DATABASE_URL is not set");

        await SetVariableAsync("PDM_DATABASE_URL", new UriBuilder(Database.Url) { Password = Password }.ToString());
        shown.Add(await shop.FailsWithAsync("password authentication failed"));
        shown.Add(await config.ConditionAsync("Ready", "Unavailable", "password authentication failed"));

        await SetVariableAsync("PDM_DATABASE_URL", Database.Url);
        shown.Add(await shop.FailsWithAsync("Dynadot"));

        await SetVariableAsync("DYNADOT_API_KEY", good["DYNADOT_API_KEY"]);
        await shop.ReadyAsync();
        shown.AddRange([await Cluster.Admin.GetAsync("/api/v1/namespaces/default/events"), controller.Process.Output]);
        Assert.All(
            [Password, Key, good["DYNADOT_API_KEY"], good["DYNADOT_API_SECRET"]],
            secret => Assert.DoesNotContain(secret, string.Concat(shown)));
    }

    [Fact]
    public async Task A_store_outage_shows_in_synced_and_leaves_a_published_name_ready()
    {
        await ConfigureAsync();
        var shop = await AllocateAsync();
        StartController();
        await shop.ReadyAsync();

        await Database.QueryAsync("ALTER TABLE pool_allocations RENAME TO away");
        var during = await shop.FailsWithAsync("PDM_DATABASE_URL");
        Assert.Equal("True", (string?)LiveObject.ConditionOf(during, "Ready")!["status"]);
        Assert.Equal("acme.pool.example", (string?)during["status"]!["atProvider"]!["fqdn"]);

        await Database.QueryAsync("ALTER TABLE away RENAME TO pool_allocations");
        await shop.ConditionAsync("Synced", "ReconcileSuccess");
    }
}
