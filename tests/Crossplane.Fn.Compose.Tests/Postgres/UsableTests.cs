using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>Ready means that the Secret's url connects and takes writes.</summary>
public sealed class UsableTests
{
    private const string Pair = "mode: active-hotstandby, regions: [fsn, hel]";

    [Fact]
    public void A_secret_that_works_moves_only_to_a_pooler_that_runs_and_stays_with_it()
    {
        var world = new World().Settled();
        world.Providers.Operator.PoolerStarts = false;
        world.Spec = "{pooler: {enabled: true}}";

        world.Settle().AssertUnready("Waiting", "The pooler has no ready pod");
        Assert.Contains("-rw.", world.Ask().Connection["host"]);

        world.Providers.Operator.PoolerStarts = true;
        var host = world.Settled().Ask().Connection["host"];
        Assert.Contains("-pooler.", host);
        Assert.Contains(host, world.Ask().SpecOf("cluster").At("certificates/serverAltDNSNames")!.AsArray().GetValues<string>());

        world.Providers.Operator.PoolerStarts = false;
        world.Settle().AssertUnready("Waiting", "The pooler has no ready pod");
        Assert.Equal(host, world.Ask().Connection["host"]);
    }

    [Fact]
    public void A_pooler_that_may_not_be_looked_at_is_named()
    {
        var world = new World("{pooler: {enabled: true}}").Settled();

        world.SetConditions("pooler-pods", "[{type: Synced, status: 'False', message: 'deployments.apps a is forbidden'}]");

        Assert.Contains("Whether the pooler runs is not known", world.Ask().Condition("Accepted").Message);
    }

    [Theory]
    [InlineData("wrong", "The key username of Secret mine must be app")]
    [InlineData(null, "Secret mine needs the key username")]
    public void An_own_password_under_another_username_is_never_published(string? username, string words)
    {
        var world = new World("{passwordSecretRef: {name: mine}}") { IsNamespaced = true };
        world.Providers.Secrets["mine"] = new() { ["password"] = "pw", [username is null ? "user" : "username"] = $"{username}" };

        world.Settle().AssertUnready("NeedsAttention", words);
        Assert.Empty(world.Ask().Connection);
    }

    [Fact]
    public void A_new_password_is_published_only_once_the_operator_has_seen_it()
    {
        var world = new World("{passwordSecretRef: {name: mine}}");
        world.Providers.Secrets["mine"] = new() { ["username"] = "app", ["password"] = "first" };
        var before = world.Settled().Ask().Manifest("cluster")["metadata"]!.ToJsonString();

        world.Providers.Secrets["mine"]["password"] = "second";
        world.Providers.Reconcile(world.Composed.Single(composed => composed.Key.Contains("credentials")).Value);

        world.Ask().AssertUnready("Waiting", "not in force yet");
        Assert.Equal("first", world.Ask().Connection["password"]);
        Assert.NotEqual(before, world.Ask().Manifest("cluster")["metadata"]!.ToJsonString());
        Assert.Equal("second", world.Settled().Ask().Connection["password"]);
    }

    [Theory]
    [InlineData("primary: hel")]
    [InlineData("primary: hel, forcePrimary: hel")]
    public void A_new_primary_is_ready_and_in_the_secret_only_once_it_takes_writes(string edit)
    {
        var world = new World($"{{placement: {{{Pair}}}}}", World.Platform).Settled();
        world.Spec = $"{{placement: {{{Pair}, {edit}}}}}";

        world.StepUntil(_ => world.Ask() is var answer && (answer.IsReady || answer.Connection["host"].Contains(".hel.")));

        var seen = world.Seen("cluster-hel")["status"]!;
        seen["instancesReportedState"]![$"{seen["currentPrimary"]}"]!["isPrimary"].Is("true");
    }

    [Fact]
    public void An_error_of_the_operators_needs_attention_only_once_it_has_lasted()
    {
        var world = new World().Settled();
        var status = world.Seen("cluster")["status"]!;
        status["phase"] = "Cluster cannot proceed to reconciliation due to an error while interacting with plugins";

        world.Ask().AssertUnready("Waiting", "plugins");
        world.Providers.Time.Advance(TimeSpan.FromMinutes(3));
        world.Ask().AssertUnready("NeedsAttention", "plugins");
    }

    [Theory]
    [InlineData("pgaudit", "pgaudit must be loaded via shared_preload_libraries", 60, "Waiting")]
    [InlineData("timescaledb", "must be preloaded, see shared_preload_libraries", 0, "NeedsAttention")]
    [InlineData("vector", "connection refused", 0, "Waiting")]
    [InlineData("vector", "permission denied", 3, "NeedsAttention")]
    public void An_extension_needs_attention_only_if_no_restart_will_help(string name, string error, int minutes, string reason)
    {
        var world = new World($"{{extensions: [{name}]}}", "{image: 'registry.example/own:{major}'}").Settled();

        world.Seen("extensions")["status"] = Yaml.Parse($"extensions: [{{name: {name}, applied: false, message: '{error}'}}]");
        world.Providers.Time.Advance(TimeSpan.FromMinutes(minutes));

        world.Ask().AssertUnready(reason, error);
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void No_deletion_hangs_on_a_lost_region(bool isNamespaced, bool isRetired)
    {
        const string Options = "deletionPolicy: Delete, pooler: {enabled: true}, extensions: [vector]";
        var world = new World($"{{{Options}, placement: {{{Pair}}}}}", World.Platform) { IsNamespaced = isNamespaced }.Settled();
        world.Spec = $"{{{Options}, placement: {{{Pair}, primary: hel}}}}";
        world.Settled().Providers.Lost.Add("k-hel");

        // No error has shown the loss yet.
        world.Spec = $"{{{Options}, placement: {{{Pair}, primary: fsn, forcePrimary: fsn}}}}";
        world.Settled().Spec = isRetired ? $"{{{Options}, placement: {{regions: [fsn], retire: [hel]}}}}" : world.Spec;
        world.Settled().DeleteClaim();

        Assert.Empty(world.Providers.Hanging);
        Assert.All(world.Providers.Things.Keys, thing => Assert.StartsWith("k-hel/", thing));
    }

    [Fact]
    public void A_region_stays_lost_while_its_provider_has_yet_to_see_the_new_policy()
    {
        var world = new World($"{{deletionPolicy: Delete, placement: {{{Pair}}}}}", World.Platform).Settled();

        world.Composed["cluster-hel"]["metadata"]!["generation"] = 2;
        world.SetConditions("cluster-hel", "[{type: Synced, status: 'False', observedGeneration: 1, message: connect failed}]");

        world.Ask()["cluster-hel"].At("spec/deletionPolicy").Is("Orphan");
    }

    [Fact]
    public void A_read_only_url_goes_to_the_replicas_and_to_the_primary_once_there_are_none()
    {
        var world = new World("{tier: medium}").Settled();
        Assert.Equal(world.Ask().Connection["url"].Replace("-rw.", "-ro."), world.Ask().Connection["read-only-url"]);

        var connection = world.Edit("{storage: {size: 50Gi}}").Connection;

        Assert.Equal(connection["url"], connection["read-only-url"]);
    }

    [Fact]
    public void Only_a_namespaced_secret_can_be_labelled_and_the_other_says_so()
    {
        const string Spec = "{connectionSecretMetadata: {labels: {team: a}, annotations: {reloader.example/match: 'true'}}}";

        var metadata = new World(Spec) { IsNamespaced = true }.Settle()["connection-blog-connection"]["metadata"];

        metadata.At("labels/team").Is("a");
        metadata!["annotations"].Is("{reloader.example/match: 'true'}");
        new World(Spec).Settle().AssertHeldBack("spec.connectionSecretMetadata", "namespaced flavour");
        new World("{connectionSecretMetadata: {annotations: {crossplane.io/paused: 'true'}}}") { IsNamespaced = true }.Ask()
            .AssertFatal("spec.connectionSecretMetadata.annotations.crossplane.io/paused", "outside crossplane.io");
    }

    [Theory]
    [InlineData("WatchCircuitOpen", 5, 4)]
    [InlineData("WatchCircuitOpen", 7, 60)]
    [InlineData("WatchCircuitClosed", 0, 60)]
    public void While_Crossplane_drops_its_events_a_claim_asks_to_be_called_again_soon(string reason, int minutes, int seconds)
    {
        var world = new World().Settled();
        var since = world.Providers.Time.GetUtcNow().AddMinutes(-minutes).ToRfc3339();
        world.Composite = Resource.From(
            Yaml.Parse($"status: {{conditions: [{{type: Responsive, reason: {reason}, lastTransitionTime: '{since}'}}]}}")
                .AsObject());

        Assert.Equal(TimeSpan.FromSeconds(seconds), world.Ask().Response.Ttl);
    }

    [Fact]
    public void A_new_certificate_is_brought_to_the_pooler()
    {
        var world = new World("{pooler: {enabled: true}}").Settled();
        var before = world.Ask().Manifest("pooler");

        world.Providers.Operator.ServerSecretVersion++;

        Assert.NotEqual($"{before["metadata"]}", $"{world.Settle().Manifest("pooler")["metadata"]}");
        Assert.Equal($"{before["spec"]}", $"{world.Ask().SpecOf("pooler")}");
    }

    [Fact]
    public void A_ready_claim_does_not_wait_for_a_missing_certificate_after_the_function_was_away()
    {
        var world = new World().Settled();
        world.Composed.Remove("certificate");
        world.Composite = Resource.From(
            Yaml.Parse("status: {conditions: [{type: Ready, status: 'True'}, {type: DatabaseReady, status: Unknown}]}")
                .AsObject());

        Assert.True(world.Ask().IsReady);
    }
}
