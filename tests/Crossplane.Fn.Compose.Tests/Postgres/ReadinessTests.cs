namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class ReadinessTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void There_is_no_url_and_no_readiness_until_the_password_is_known(bool isNamespaced)
    {
        var world = new World { IsNamespaced = isNamespaced };
        Assert.Empty(world.Step().Connection);

        world.Providers.ForgetDetails();

        Assert.Empty(world.Ask().Connection);
        world.Ask().AssertUnready("Waiting", "Waiting for password in Secret");
    }

    [Fact]
    public void A_ready_cluster_is_not_enough_while_its_extensions_are_not_observed()
    {
        var answer = new World().Settled().Edit("{extensions: [vector]}");

        answer.AssertUnready("Waiting", "extensions is being created");
    }

    [Fact]
    public void A_composed_secret_is_ready_once_it_exists_and_keeps_its_data_through_a_blip()
    {
        var world = new World { IsNamespaced = true }.Settled();
        var before = world.Ask();
        Assert.Null(world.Composed["connection-blog-connection"]["status"]);
        Assert.True(before.Response.Resources["connection-blog-connection"].Ready);

        world.Providers.ForgetDetails();

        Assert.Equal(before.Connection, world.Ask().Connection);
    }

    [Fact]
    public void A_providers_error_reaches_the_claim_without_any_password_in_it()
    {
        var world = new World().Settled();
        world.SetConditions("cluster", """
            - {type: Ready, status: 'True'}
            - {type: Synced, status: 'False', message: 'quota exceeded at postgres://u:p@ss@db.example/x and password=hunter2'}
            """);

        world.Ask().AssertUnready("ProviderError", "quota exceeded at postgres://u:***@db.example/x and password=***");
    }

    [Theory]
    [InlineData("Failing over", "Waiting")]
    [InlineData("Not enough disk space", "NeedsAttention")]
    [InlineData("Cluster cannot proceed to reconciliation due to an unknown plugin being required", "Waiting")]
    public void The_operators_phase_reaches_the_claim_and_drops_nothing(string phase, string reason)
    {
        var world = new World("{extensions: [vector], pooler: {enabled: true}}", World.Platform).Settled();
        var keys = world.Ask().Keys;

        world.Seen("cluster")["status"] = Yaml.Parse($"{{phase: {phase}, phaseReason: the cause}}");

        world.Ask().AssertUnready(reason, $"{phase} (the cause)");
        Assert.Equal(keys, world.Ask().Keys);
    }

    [Fact]
    public void A_failed_extension_is_named()
    {
        var world = new World("{extensions: [postgis]}", "{image: 'registry.example/own:{major}'}").Settled();

        world.Seen("extensions")["status"] = Yaml.Parse(
            "{applied: false, extensions: [{name: postgis, applied: false, message: is not available}]}");

        world.Ask().AssertUnready("NeedsAttention", "postgis: is not available");
    }

    [Fact]
    public void Ready_for_an_earlier_generation_is_not_ready()
    {
        var world = new World().Settled();
        world.Composed["cluster"]["metadata"]!["generation"] = 2;

        world.SetConditions("cluster", "[{type: Ready, status: 'True', observedGeneration: 1}]");

        world.Ask().AssertUnready("Waiting", "still to be applied");
    }

    [Fact]
    public void Failing_archiving_has_a_condition_of_its_own()
    {
        var world = new World("{}", World.Platform).Settled();
        Assert.Equal(ConditionStatus.True, world.Ask().Condition("BackupsWorking").Status);

        world.Seen("cluster")["status"]!["conditions"] = Yaml.Parse(
            "[{type: ContinuousArchiving, status: 'False', message: access denied}]");

        var condition = world.Ask().Condition("BackupsWorking");
        Assert.Equal((ConditionStatus.False, "ArchivingFailing"), (condition.Status, condition.Reason));
        Assert.StartsWith("access denied. Check the store", condition.Message);
        Assert.True(world.Ask().IsReady);
    }
}
