using Crossplane.Fn.Protocol;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Tests.Messages;

/// <summary>The parts of the protocol that came with Crossplane 2.x, and the side of a caller.</summary>
public sealed class ProtocolTests
{
    private static readonly SchemaSelector Buckets = new("storage.example/v1", "Bucket");

    [Fact]
    public void Capabilities_are_read_also_those_of_a_later_Crossplane() => Assert.Equal(
        [Capability.Capabilities, Capability.RequiredSchemas, (Capability)200],
        Advertising(Protocol.Capability.RequiredSchemas, (Protocol.Capability)200).Decode().Capabilities.Order());

    [Fact]
    public void A_requirement_uses_the_newer_field_where_Crossplane_says_that_it_answers_it()
    {
        var response = Advertising(Protocol.Capability.RequiredResources).Decode().Respond();

        response.Require("login", ResourceSelector.ByName("v1", "Secret", "login", "blog"));

        Assert.Equal("login", response.Decode().Requirements.Resources["login"].MatchName);
        Assert.Empty(response.Decode().Requirements.ExtraResources);
    }

    [Fact]
    public void A_schema_is_asked_for_until_it_is_answered_and_after()
    {
        var request = Advertising(Protocol.Capability.RequiredSchemas);
        var first = request.Decode().Respond();
        request.RequiredSchemas["bucket"] = new Schema { OpenapiV3 = Requests.StructOf("type: object") };
        request.RequiredSchemas["unknown"] = new Schema();
        var second = request.Decode().Respond();

        Assert.Null(first.RequireSchema("bucket", Buckets));
        Assert.Equal(ValueView.FromYaml("type: object"), second.RequireSchema("bucket", Buckets));
        Assert.False(second.RequireSchema("unknown", Buckets)?.Exists);

        Assert.Equal((0, 60), (first.Decode().Meta.Ttl.Seconds, second.Decode().Meta.Ttl.Seconds));
        var expected = new Protocol.SchemaSelector { ApiVersion = "storage.example/v1", Kind = "Bucket" };
        Assert.All([first, second], response => Assert.Equal(expected, response.Decode().Requirements.Schemas["bucket"]));
    }

    [Fact]
    public void A_schema_is_not_awaited_from_a_Crossplane_that_has_none()
    {
        var response = Requests.Subdomain().Decode().Respond();

        Assert.False(response.RequireSchema("bucket", Buckets)?.Exists);
        Assert.Null(response.Decode().Requirements);
    }

    [Fact]
    public void An_operation_has_no_composite_and_gets_its_output()
    {
        var response = new RunFunctionRequest().Decode().Respond();
        Assert.Null(response.Decode().Output);

        response.Output = ValueView.FromYaml("rotated: 2");

        Assert.Equal(Requests.StructOf("rotated: 2"), response.Decode().Output);
    }

    [Fact]
    public void A_request_is_written_as_it_was_read()
    {
        var request = Advertising(Protocol.Capability.Credentials);
        request.Observed.Resources["a"] = Requests.ResourceOf("kind: A");
        request.Observed.Resources["a"].ConnectionDetails["url"] = ByteString.CopyFrom(0, 255);
        request.Desired = new State { Resources = { ["b"] = Requests.ResourceOf("kind: B") } };
        request.Input = Requests.StructOf("size: 1");
        request.Context = Requests.StructOf("region: fsn");
        request.ExtraResources["found"] = request.RequiredResources["found"] = new() { Items = { Requests.ResourceOf("a: 1") } };
        request.ExtraResources["none"] = request.RequiredResources["none"] = new();
        request.Credentials["login"] = new() { CredentialData = new() { Data = { ["key"] = ByteString.CopyFrom(1) } } };
        request.RequiredSchemas["bucket"] = new Schema { OpenapiV3 = Requests.StructOf("type: object") };

        Assert.Equal(request, RunFunctionRequest.Parser.ParseFrom(request.Decode().Serialize().Span));
    }

    [Fact]
    public void Another_functions_response_is_read_whole_and_replaces_what_was_desired()
    {
        var request = Advertising();
        request.Desired = new State { Resources = { ["dropped"] = Requests.ResourceOf("kind: B") } };
        request.RequiredSchemas["bucket"] = new Schema();
        request.ExtraResources["named"] = request.ExtraResources["labelled"] = new();
        var labels = new MatchLabels { Labels = { ["app"] = "blog" } };
        var response = new RunFunctionResponse
        {
            Meta = new ResponseMeta { Tag = "tag-1", Ttl = Duration.FromTimeSpan(TimeSpan.FromSeconds(1.5)) },
            Desired = new State { Composite = Requests.ResourceOf("status: {a: 1}"), Resources = { ["a"] = new() } },
            Context = Requests.StructOf("region: fsn"),
            Output = Requests.StructOf("rotated: 2"),
            Requirements = new Requirements
            {
                ExtraResources =
                {
                    ["named"] = new() { ApiVersion = "v1", Kind = "Secret", MatchName = "login", Namespace = "blog" },
                    ["labelled"] = new() { ApiVersion = "v1", Kind = "Secret", MatchLabels = labels },
                },
                Schemas = { ["bucket"] = new() { ApiVersion = "storage.example/v1", Kind = "Bucket" } },
            },
        };
        response.Desired.Resources["a"].Ready = Ready.True;
        response.Results.Add(new Protocol.Result
        {
            Severity = Protocol.Severity.Warning,
            Message = "Mind the quota.",
            Reason = "Quota",
            Target = Protocol.Target.Composite,
        });
        response.Conditions.Add(
            new Protocol.Condition { Type = "T", Status = Status.ConditionTrue, Target = Protocol.Target.CompositeAndClaim });

        Assert.Equal(response, FunctionResponse.Parse(request.Decode(), response.ToByteArray()).Decode());
    }

    private static RunFunctionRequest Advertising(params Protocol.Capability[] capabilities)
    {
        var request = Requests.Subdomain();
        request.Meta.Capabilities.Add([Protocol.Capability.Capabilities, .. capabilities]);
        return request;
    }
}
