using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Pool;

public sealed class PoolTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_published_name_is_ready_with_its_status_and_its_secret(bool isNamespaced)
    {
        var world = WorldOf(Spec(more: "writeConnectionSecretToRef: {name: dns}"), isNamespaced);
        Assert.Empty(world.Ask().Connection);
        Assert.False(world.Ask().Response.Composite.Status.Exists);

        var answer = world.Settle();

        Assert.True(answer.IsReady);
        answer.Status.Is("{state: active, fqdn: acme.pool.example}");
        Assert.Equal(new Dictionary<string, string> { ["fqdn"] = "acme.pool.example", ["ip"] = "192.0.2.10" }, answer.Connection);
    }

    [Theory]
    [InlineData(false, "{name: second}", "['*']", "Orphan")]
    [InlineData(true, "{name: second, kind: ClusterProviderConfig}", "[Observe, Create, Update, LateInitialize]", "null")]
    public void Adoption_configuration_and_retention_reach_the_provider(
        bool isNamespaced,
        string config,
        string policies,
        string deletion)
    {
        var allocation = WorldOf(
            Spec(more: "adopt: true, providerConfigRef: {name: second}, deletionPolicy: Retain"),
            isNamespaced).Ask()["allocation"];

        allocation.At("spec/forProvider/adopt").Is("true");
        allocation.At("spec/providerConfigRef").Is(config);
        allocation.At("spec/managementPolicies").Is(policies);
        allocation.At("spec/deletionPolicy").Is(deletion);
        StrictSchemas.CheckOurs(allocation);
    }

    [Fact]
    public void A_new_address_is_not_ready_until_the_provider_has_it() =>
        WorldOf(Spec()).Settled().Edit(Spec(address: "192.0.2.20")).AssertUnready("Waiting", "moving to 192.0.2.20");

    [Fact]
    public void Further_addresses_are_waited_for_and_reach_the_provider_and_the_secret()
    {
        const string Secret = "writeConnectionSecretToRef: {name: dns}";
        var more = Spec(address: "192.0.2.10, loadBalancerIPv6: '2001:DB8::0A', consoleLoadBalancerIP: 192.0.2.20", more: Secret);
        WorldOf(Spec(more: Secret)).Settled().Edit(more)
            .AssertUnready("Waiting", "192.0.2.10 and 2001:db8::a (console 192.0.2.20)");

        var answer = WorldOf(more).Settle();

        StrictSchemas.CheckOurs(answer["allocation"]);
        answer["allocation"].At("spec/forProvider/consoleLoadBalancerIP").Is("192.0.2.20");
        Assert.Equal(("2001:db8::a", "192.0.2.20"), (answer.Connection["ipv6"], answer.Connection["console-ip"]));
    }

    [Fact]
    public void The_claim_says_which_hosts_answer()
    {
        var world = WorldOf(Spec()).Settled();
        world.Composed["allocation"]["status"]!["atProvider"]!["hosts"] = Yaml.Parse("['*.acme.pool.example']");

        world.Ask().Status.At("hosts").Is("['*.acme.pool.example']");
    }

    [Fact]
    public void The_providers_words_reach_the_claim_and_an_unknown_state_does_not()
    {
        var world = WorldOf(Spec()).Settled();
        world.Composed["allocation"]["status"] = Yaml.Parse(
            "{atProvider: {state: ''}, conditions: [{type: Synced, status: 'False', message: the zone is full}]}");

        world.Ask().AssertUnready("ProviderError", "the zone is full");
        Assert.Null(world.Ask().Status["state"]);
    }

    [Theory]
    [InlineData("subdomain", "www", "reserved")]
    [InlineData("subdomain", "1st", "starting with a letter")]
    [InlineData("subdomain", "a.b", "starting with a letter")]
    [InlineData("poolDomain", "pool..example", "joined by dots")]
    [InlineData("loadBalancerIP", "192.0.2.300", "IPv4")]
    [InlineData("loadBalancerIP", "192.0.2.010", "IPv4")]
    [InlineData("loadBalancerIP", "0.0.0.0", "IPv4")]
    [InlineData("loadBalancerIPv6", "ff02::1", "IPv6")]
    [InlineData("consoleLoadBalancerIP", "224.0.0.1", "IPv4")]
    [InlineData("createdBy", "a\tb", "one line")]
    public void The_function_refuses_what_a_looser_xrd_lets_through(string field, string value, string words)
    {
        var request = WorldOf(Spec()).Request();
        var patch = ValueView.From(Yaml.Parse($"spec: {{parameters: {{{field}: '{value}'}}}}"));

        var answer = new Answer(
            ComposeFunction.Compose(request with { Composite = new Resource(request.Composite.Body.Merge(patch)) }));

        answer.AssertFatal($"spec.parameters.{field}", words);
    }

    [Fact]
    public void A_live_name_cannot_change() =>
        WorldOf(Spec())
            .Settled()
            .Edit(Spec(subdomain: "other"))
            .AssertFatal("spec.parameters.subdomain", "is acme and cannot change");

    [Theory]
    [InlineData("reserve", "{}")]
    [InlineData("commit", "{deletionPolicy: Delete}")]
    [InlineData("reserve", "{deletionPolicy: Orphan, managementPolicies: [Observe, Create, Update, Delete]}")]
    public void An_earlier_request_that_would_release_the_name_blocks_the_move_until_it_is_orphaned(string key, string spec)
    {
        var world = WorldOf(Spec());
        world.Composed[key] = Yaml.Parse($"{{kind: Request, metadata: {{name: acme-x7k2p}}, spec: {spec}}}").AsObject();
        world.Ask().AssertFatal("", "kubectl patch requests.http.crossplane.io acme-x7k2p");

        world.Composed[key]["spec"] = Yaml.Parse("{deletionPolicy: Orphan, managementPolicies: ['*']}");

        Assert.Equal(["allocation"], world.Ask().Keys);
    }

    private static string Spec(string subdomain = "acme", string address = "192.0.2.10", string more = "") =>
        $"{{parameters: {{poolDomain: pool.example, subdomain: {subdomain}, sovereignFQDN: a.example, "
            + $"loadBalancerIP: {address}}}, {more}}}";

    private static World WorldOf(string spec, bool isNamespaced = false) =>
        new(spec) { Kind = Api.DynadotPoolAllocation, IsNamespaced = isNamespaced };
}
