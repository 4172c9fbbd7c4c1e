using System.Text.Json.Nodes;
using Crossplane.Fn.Protocol;
using Google.Protobuf;

namespace Crossplane.Fn.Tests.Hosting;

/// <summary>The requests of a claim's life under each Crossplane, answered by the built program over mutual TLS.</summary>
[NeedsPrograms]
public abstract class RequestTests(RunningFunction function) : IClassFixture<RunningFunction>
{
    public static MatrixTheoryData<string, string> Calls { get; } = new(
        ["v1.18.5", "v1.20.11", "v2.3.4/claim", "v2.3.4/namespaced"],
        [
            "01-first-reconcile", "02-extra-resources", "03-observed-resource", "04-observed-ready",
            "05-after-spec-update", "06-extra-resource-not-found", "07-second-pipeline-step",
        ]);

    [Theory]
    [MemberData(nameof(Calls))]
    public async Task Each_gets_its_allocation_and_passes_the_rest_on(string version, string name)
    {
        var request = RunFunctionRequest.Parser.ParseFrom(BytesOf(version, name));
        request.Input = null;

        var bytes = await function.CallAsync(request.ToByteArray());

        var response = RunFunctionResponse.Parser.ParseFrom(bytes);
        Assert.Empty(response.Results);
        Assert.Equal(request.Meta?.Tag ?? "", response.Meta.Tag);
        Assert.Equal(60, response.Meta.Ttl.Seconds);
        Assert.Equal(request.Context, response.Context);
        Assert.Equal(Ready.False, response.Desired.Composite.Ready);
        Assert.Equal(request.Desired.Resources, response.Desired.Resources.Where(desired => desired.Key != "allocation"));
        Assert.Equal(bytes, await function.CallAsync(request.ToByteArray()));

        var allocation = JsonNode.Parse(response.Desired.Resources["allocation"].Resource_.ToString())!;
        var parameters = JsonNode.Parse(request.Observed.Composite.Resource_.ToString())!["spec"]!["parameters"]!.DeepClone();
        parameters["createdBy"] = "crossplane";
        var isNamespaced = version.EndsWith("namespaced", StringComparison.Ordinal);
        StrictSchemas.CheckOurs(allocation);
        Assert.True(JsonNode.DeepEquals(parameters, allocation["spec"]!["forProvider"]));
        Assert.Equal(
            isNamespaced ? "dynadot.m.openova.io/v1alpha1" : "dynadot.openova.io/v1alpha1",
            $"{allocation["apiVersion"]}");
        Assert.Equal(isNamespaced ? "team-a" : "", $"{allocation["metadata"]!["namespace"]}");
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void The_lazy_view_reads_what_googles_parser_reads(string version, string name)
    {
        var bytes = BytesOf(version, name);
        var expected = RunFunctionRequest.Parser.ParseFrom(bytes);

        var request = FunctionRequest.Parse(bytes);

        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse(expected.Observed.Composite.Resource_.ToString()),
                request.Composite.Body.ToJsonNode()));
        Assert.Equal(expected.Observed.Resources.Keys.Order(), request.Observed.Keys.Order());
        Assert.Equal(
            expected.ExtraResources.Concat(expected.RequiredResources).Select(answer => (answer.Key, answer.Value.Items.Count)),
            request.Required.Select(answer => (answer.Key, answer.Value.Count)));
        Assert.Equal("made-up-value"u8, request.Credentials["registrar"]["example"].Span);
    }

    [Fact]
    public async Task Another_functions_input_is_refused_where_the_claim_shows_it()
    {
        var response = RunFunctionResponse.Parser.ParseFrom(await function.CallAsync(BytesOf("v1.18.5", "01-first-reconcile")));

        Assert.Equal(Protocol.Severity.Fatal, Assert.Single(response.Results).Severity);
        Assert.Equal(
            ("InvalidInput", Protocol.Target.CompositeAndClaim),
            (response.Conditions[0].Reason, response.Conditions[0].Target));
    }

    protected abstract byte[] BytesOf(string version, string name);
}

public sealed class WrittenRequestTests(RunningFunction function) : RequestTests(function)
{
    protected override byte[] BytesOf(string version, string name) => new WrittenRequest(version, name).Build().ToByteArray();
}

[NeedsUpstreamData]
public sealed class RecordedRequestTests(RunningFunction function) : RequestTests(function)
{
    protected override byte[] BytesOf(string version, string name) =>
        File.ReadAllBytes(Upstream.PathOf($"recorded/crossplane/{version}/requests/{name}.request.bin"));

    [Theory]
    [MemberData(nameof(Calls))]
    public void The_written_request_uses_the_fields_that_Crossplane_does(string version, string name)
    {
        var recorded = RunFunctionRequest.Parser.ParseFrom(BytesOf(version, name));

        Assert.Equal(ShapeOf(recorded), ShapeOf(new WrittenRequest(version, name).Build()));
    }

    private static object ShapeOf(RunFunctionRequest request) => new
    {
        HasTag = request.Meta?.Tag.Length > 0,
        HasCapabilities = request.Meta?.Capabilities.Count > 0,
        HasObserved = request.Observed.Resources.Count > 0,
        HasDesired = request.Desired.Resources.Count > 0,
        Extra = string.Join(',', request.ExtraResources.Values.Select(found => found.Items.Count)),
        Required = string.Join(',', request.RequiredResources.Values.Select(found => found.Items.Count)),
    };
}
