using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Resources;

public sealed class ResourcesTests
{
    [Theory]
    [InlineData("{from: spec.region}", "fsn")]
    [InlineData("{from: spec.version}", "17")]
    [InlineData("{from: spec.pooler}", "{enabled: false}")]
    [InlineData("{from: spec.pooler.enabled, default: true}", "false")]
    [InlineData("{from: 'spec.extensions[1]'}", "citext")]
    [InlineData("{from: 'metadata.labels[crossplane.io/claim-name]'}", "blog")]
    [InlineData("[{from: metadata.namespace}, {from: metadata.name}]", "[team-a, blog]")]
    [InlineData("{from: spec.database, default: {from: metadata.name}}", "blog")]
    [InlineData("{a: {from: spec.database, default: null}, b: 1}", "{b: 1}")]
    [InlineData("{from: All}", "{from: All}")]
    [InlineData("{from: [{ipBlock: a}]}", "{from: [{ipBlock: a}]}")]
    [InlineData("{from: a.example, to: b.example}", "{from: a.example, to: b.example}")]
    [InlineData("{$literal: {from: ann@mail.example}}", "{from: ann@mail.example}")]
    public void A_reference_becomes_the_claims_value_with_its_type(string template, string expected) =>
        WorldOf($"{{apiVersion: a.example/v1, kind: A, spec: {template}}}").Ask()["thing"]["spec"].Is(expected);

    [Fact]
    public void A_missing_path_is_fatal_so_that_a_live_resource_stays()
    {
        var world = WorldOf("{apiVersion: a.example/v1, kind: A, spec: {forProvider: {at: {from: spec.region}}}}").Settled();

        world.Spec = "{}";

        world.Apply().AssertFatal("spec.region", "needs it for input.resources[0].base.spec.forProvider.at");
        Assert.Contains("thing", world.Composed.Keys);
    }

    [Theory]
    [InlineData("{apiVersion: v1, kind: A, spec: {from: sepc.region}}", "input.resources[0].base.spec.from")]
    [InlineData("{kind: A}", "input.resources[0].base")]
    [InlineData("{apiVersion: v1, kind: A}, patches: []", "input.resources[0].patches")]
    [InlineData("{apiVersion: v1, kind: A}}, {name: thing, base: {}", "input.resources[1].name")]
    public void A_wrong_template_is_refused_by_field(string template, string field) =>
        WorldOf(template).Ask().AssertFatal(field, field);

    [Fact]
    public void A_resource_gets_a_name_and_labels_unless_it_has_its_own()
    {
        var plain = WorldOf("{apiVersion: v1, kind: A}").Ask().Response.Resources["thing"];
        var named = WorldOf("{apiVersion: v1, kind: A, metadata: {name: n, labels: {app.kubernetes.io/name: own}}}")
            .Ask().Response.Resources["thing"];

        Assert.Matches("^team-a-blog-thing-[0-9a-f]{16}$", plain.Name);
        Assert.Equal(
            ("n", "own", "blog"),
            (named.Name, named.Label("app.kubernetes.io/name"), named.Label("app.kubernetes.io/instance")));
    }

    [Theory]
    [InlineData("apiVersion: v1, kind: Secret", "null", true)]
    [InlineData("apiVersion: networking.k8s.io/v1, kind: NetworkPolicy", "null", true)]
    [InlineData("apiVersion: v1, kind: PersistentVolumeClaim", "{phase: Pending}", false)]
    [InlineData("apiVersion: apps/v1, kind: Deployment", "{conditions: [{type: Available, status: 'True'}]}", true)]
    [InlineData("apiVersion: apps/v1, kind: Deployment", "null", false)]
    [InlineData("apiVersion: batch/v1, kind: Job", "{active: 1}", false)]
    [InlineData("apiVersion: a.example/v1, kind: A", "null", false)]
    [InlineData("apiVersion: a.example/v1, kind: A", "{conditions: [{type: Ready, status: 'True'}]}", true)]
    [InlineData(
        "apiVersion: a.example/v1, kind: A",
        "{conditions: [{type: Ready, status: 'True'}, {type: Synced, status: 'False'}]}",
        false)]
    public void Readiness_is_derived_from_what_is_observed(string type, string status, bool isReady)
    {
        var world = WorldOf($"{{{type}}}");
        Assert.False(world.Apply().IsReady);

        world.Composed["thing"]["status"] = Yaml.ParseAll(status).SingleOrDefault();

        Assert.Equal(isReady, world.Ask().IsReady);
    }

    [Fact]
    public void A_kind_without_conditions_can_be_declared_ready_once_it_exists()
    {
        var world = WorldOf("{apiVersion: a.example/v1, kind: A}, ready: exists");

        Assert.False(world.Apply().IsReady);
        Assert.True(world.Ask().IsReady);
    }

    private static World WorldOf(string template) =>
        new("{region: fsn, version: 17, pooler: {enabled: false}, extensions: [vector, citext]}")
        {
            Input = $"{{apiVersion: {Api.InputVersion}, kind: Resources, connectionDetails: {{}}, "
                + $"resources: [{{name: thing, base: {template}}}]}}",
        };
}
