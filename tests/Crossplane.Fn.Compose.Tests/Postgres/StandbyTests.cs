namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class StandbyTests
{
    private static string Placed(string more = "", string regions = "fsn, hel") =>
        $"{{placement: {{mode: active-hotstandby, regions: [{regions}], {more}}}}}";

    private static World Pair() => new World(Placed(), World.Platform).Settled();

    [Fact]
    public void A_standby_is_created_only_once_there_is_a_base_backup()
    {
        var world = new World(Placed(), World.Platform);

        world.Step()["cluster-hel"].At("spec/managementPolicies").Is("[Observe]");
        var standby = world.StepUntil(answer => $"{answer["cluster-hel"].At("spec/managementPolicies")}".Contains("Create"));

        Assert.NotNull(standby.Status["lastBackup"]);
        standby["cluster-hel"].At("spec/managementPolicies").Is("[Observe, Create]");
        standby["cluster-hel"].At("spec/providerConfigRef/name").Is("k-hel");
        standby.SpecOf("cluster-hel")["replica"].Is("{self: region-hel, primary: region-fsn, source: region-fsn}");
        standby.SpecOf("cluster-hel").At("bootstrap/recovery/source").Is("region-fsn");
        standby.SpecOf("cluster-hel").At("plugins/0/parameters/serverName").Is($"{standby.Status["archive"]}-hel");
    }

    [Fact]
    public void A_switchover_demotes_first_and_promotes_with_the_token()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");

        world.Apply();
        var waiting = world.Step();
        var promoted = world.StepUntil(answer => answer.SpecOf("cluster-hel").At("replica/promotionToken") is not null);

        waiting.SpecOf("cluster")["replica"].Is("{self: region-fsn, primary: region-hel, source: region-hel}");
        waiting.SpecOf("cluster-hel").At("replica/primary").Is("region-fsn");
        waiting.AssertUnready("Waiting", "Switching over to hel");
        Assert.Contains("demotionToken", $"{waiting["cluster"].At("spec/readiness/celQuery")}");
        Assert.Contains("lastPromotionToken", $"{promoted["cluster-hel"].At("spec/readiness/celQuery")}");
        promoted.SpecOf("cluster-hel")["replica"]
            .Is("{self: region-hel, primary: region-hel, source: region-fsn, promotionToken: token-of-region-fsn}");
        Assert.EndsWith(".svc.hel.example", world.Settle().Connection["host"]);
    }

    [Theory]
    [InlineData("primary: hel")]
    [InlineData("primary: hel, forcePrimary: hel")]
    public void The_status_names_the_new_primary_only_once_it_takes_writes(string placement)
    {
        var world = Pair();

        var begun = world.Edit(Placed(placement)).Status;
        var ended = world.Settle().Status;

        begun["primaryRegion"].Is("fsn");
        begun["standbyRegions"].Is("[hel]");
        ended["primaryRegion"].Is("hel");
        ended["standbyRegions"].Is("[fsn]");
    }

    [Fact]
    public void Switching_back_takes_the_token_away_before_the_demotion()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");
        world.Settled().Spec = Placed("primary: fsn");

        world.Step().SpecOf("cluster-hel")["replica"].Is("{self: region-hel, primary: region-fsn, source: region-fsn}");
        world.Settle().Status["primaryRegion"].Is("fsn");
    }

    [Fact]
    public void Each_promotion_touches_the_secret_so_that_its_password_is_set_again()
    {
        var world = Pair();
        var marks = new List<string> { "" };
        for (var round = 0; round < 2; round++)
        {
            world.Spec = Placed("primary: hel");
            world.Settled().Spec = Placed("primary: fsn");
            marks.Add($"{world.Settle().SpecOf("cluster").At("inheritedMetadata/annotations")}");
        }

        Assert.Distinct(marks);
        Assert.Equal(marks[^1], $"{world.Settle().SpecOf("cluster").At("inheritedMetadata/annotations")}");
    }

    [Fact]
    public void Reordering_the_regions_or_removing_primary_switches_nothing()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");
        var before = world.Settle().Response.Serialize().ToArray();

        Assert.Equal(before, world.Edit(Placed(regions: "hel, fsn")).Response.Serialize().ToArray());
    }

    [Fact]
    public void No_switchover_starts_towards_a_sick_standby()
    {
        var world = Pair();
        world.Seen("cluster-hel")["status"]!["phase"] = "Setting up primary";

        var answer = world.Edit(Placed("primary: hel"));

        answer.SpecOf("cluster").At("replica/primary").Is("region-fsn");
        answer.AssertUnready("Waiting", "starts once the standby there is healthy");
    }

    [Fact]
    public void A_forced_failover_does_not_wait_for_the_lost_region_and_is_ready_without_it()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel, forcePrimary: hel");

        world.Apply().SpecOf("cluster-hel")["replica"].Is("{self: region-hel, primary: region-hel, source: region-fsn}");

        world.Settle();
        world.SetConditions("cluster", "[{type: Synced, status: 'False', message: no route to host}]");
        Assert.True(world.Ask().IsReady);
        Assert.Contains("no route to host", world.Ask().Condition("Accepted").Message);
    }

    [Fact]
    public void A_standby_goes_only_when_it_is_retired_by_name()
    {
        var world = Pair();

        world.Edit("{}").AssertFatal("spec.placement.regions", "add it to placement.retire");
        Assert.DoesNotContain("cluster-hel", world.Edit("{placement: {retire: [hel]}}").Keys);
        Assert.False(world.Ask().Response.IsFatal);
    }

    [Fact]
    public void The_primary_cannot_be_retired()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");

        world.Settled().Edit("{placement: {retire: [hel]}}").AssertFatal("spec.placement.retire", "is the primary");
    }

    [Fact]
    public void A_retained_pair_is_taken_back_with_its_roles()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");
        world.Settled().DeleteClaim();

        world.Spec = Placed();

        world.Settle().Status["primaryRegion"].Is("hel");
    }

    [Fact]
    public void A_demoted_home_is_not_promoted_by_a_new_claim_that_forgets_its_standby()
    {
        var world = Pair();
        world.Spec = Placed("primary: hel");
        world.Settled().DeleteClaim();

        world.Spec = "{region: fsn}";

        world.Settle().AssertFatal("spec.placement.regions", "follows region-hel");
    }

    [Theory]
    [InlineData("mode: active-hotstandby, regions: [fsn]", World.Platform, "spec.placement.regions", "at least two")]
    [InlineData("regions: [fsn, hel]", World.Platform, "spec.placement.regions", "takes one region")]
    [InlineData("mode: active-hotstandby, regions: [fsn, hel], primary: nbg", World.Platform, "spec.placement.primary", "one of")]
    [InlineData(
        "mode: active-hotstandby, regions: [fsn, hel]",
        $"{{{World.WithRegions}}}",
        "spec.placement.mode",
        "fed from the archive")]
    [InlineData(
        "mode: active-hotstandby, regions: [fsn, hel]",
        $"{{{World.WithBackups}}}",
        "spec.placement.regions",
        "of its own")]
    public void A_placement_that_cannot_work_is_refused(string placement, string settings, string field, string words) =>
        new World($"{{placement: {{{placement}}}}}", settings).Ask().AssertFatal(field, words);
}
