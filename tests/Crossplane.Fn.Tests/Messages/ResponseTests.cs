using System.Text.Json.Nodes;
using Crossplane.Fn.Protocol;
using Google.Protobuf;

namespace Crossplane.Fn.Tests.Messages;

public sealed class ResponseTests
{
    private static readonly ResourceSelector Secrets =
        ResourceSelector.ByLabels("v1", "Secret", new Dictionary<string, string> { ["app"] = "blog" }, inNamespace: "blog");

    [Fact]
    public void A_response_passes_on_the_tag_the_context_and_earlier_steps()
    {
        var request = Requests.Subdomain();
        request.Context = Requests.StructOf("{environment: {region: fsn}}");
        request.Desired = new State { Composite = Requests.ResourceOf("{status: {a: 1}}") };
        request.Desired.Composite.ConnectionDetails["earlier"] = ByteString.CopyFrom(0, 255);
        request.Desired.Resources["earlier"] = new Protocol.Resource
        {
            Resource_ = Requests.StructOf("{kind: Thing}"),
            Ready = Ready.False,
        };

        var response = request.Decode().Respond().Decode();

        Assert.Equal(("tag-1", 60), (response.Meta.Tag, response.Meta.Ttl.Seconds));
        Assert.Equal(request.Context, response.Context);
        Assert.Equal(request.Desired, response.Desired);
    }

    [Fact]
    public void Status_and_connection_details_add_to_those_of_earlier_steps()
    {
        var request = Requests.Subdomain();
        request.Desired = new State { Composite = Requests.ResourceOf("{kind: X, status: {dns: {a: 1, b: 1}, kept: true}}") };
        request.Desired.Composite.ConnectionDetails["earlier"] = ByteString.CopyFromUtf8("1");
        var response = request.Decode().Respond();

        response.MergeStatus(ValueView.From(JsonNode.Parse("""{"dns": {"b": 2}}""")));
        response.Publish([KeyValuePair.Create("ours", "é")]);

        var composite = response.Decode().Desired.Composite;
        Assert.Equal(Requests.StructOf("{kind: X, status: {dns: {a: 1, b: 2}, kept: true}}"), composite.Resource_);
        Assert.Equal(["1", "é"], composite.ConnectionDetails.Values.Select(value => value.ToStringUtf8()));
    }

    [Fact]
    public void A_requirement_uses_the_field_that_every_version_answers_and_is_not_cached_while_open()
    {
        var response = Requests.Subdomain().Decode().Respond();

        Assert.Null(response.Require("login", Secrets));

        var wire = response.Decode();
        var selector = wire.Requirements.ExtraResources["login"];
        Assert.Equal(("Secret", "blog", "blog"), (selector.Kind, selector.MatchLabels.Labels["app"], selector.Namespace));
        Assert.Equal(0, wire.Meta.Ttl.Seconds);
    }

    [Fact]
    public void Of_two_equally_labelled_secrets_only_the_one_in_the_namespace_is_used()
    {
        var request = Requests.Subdomain();
        request.Meta = null;
        request.ExtraResources["login"] = new Resources { Items = { Secret("other"), Secret("blog") } };
        var response = request.Decode().Respond();

        Assert.Equal("blog", Assert.Single(response.Require("login", Secrets)!).Namespace);
        Assert.Equal(TimeSpan.FromMinutes(1), response.Ttl);

        static Protocol.Resource Secret(string inNamespace) =>
            Requests.ResourceOf(
                $"{{apiVersion: v1, kind: Secret, metadata: {{name: s, namespace: {inNamespace}, labels: {{app: blog}}}}}}");
    }

    [Fact]
    public void A_failure_is_fatal_and_reaches_the_claim()
    {
        var response = Requests.Subdomain().Decode().Respond().Fail("Accepted", "InvalidSpec", "why").Decode();

        var condition = Assert.Single(response.Conditions);
        Assert.Equal(Protocol.Severity.Fatal, Assert.Single(response.Results).Severity);
        Assert.Equal(
            (Status.ConditionFalse, "why", Protocol.Target.CompositeAndClaim),
            (condition.Status, condition.Message, condition.Target));
    }

    [Theory]
    [InlineData("observedGeneration: 1,", ConditionStatus.Unknown)]
    [InlineData("observedGeneration: 2,", ConditionStatus.True)]
    [InlineData("", ConditionStatus.True)]
    public void A_condition_of_an_earlier_generation_is_unknown(string seen, ConditionStatus expected)
    {
        var yaml = $"{{metadata: {{generation: 2}}, status: {{conditions: [{{{seen} type: Ready, status: 'True'}}]}}}}";

        Assert.Equal(expected, Resource.From(Yaml.Parse(yaml).AsObject()).FindCondition("Ready")?.Status);
    }
}
