using Xunit.Sdk;

namespace Crossplane.Fn.Tests.Values;

/// <summary>What the author of a function meets in its tests.</summary>
public sealed class FixtureTests
{
    private const string Keyed = "metadata: {annotations: {crossplane.io/composition-resource-name: bucket}}";

    [Fact]
    public void A_failed_assertion_shows_both_values()
    {
        var failure = Assert.Throws<EqualException>(
            () => Assert.Equal(ValueView.FromYaml("{b: [1, é], a: null}"), ValueView.FromYaml("{b: 2.5}")));

        Assert.Contains("""{"a":null,"b":[1,"é"]}""", failure.Message);
        Assert.Contains("""{"b":2.5}""", failure.Message);
        Assert.Equal("(missing)", $"{default(ValueView)}");
    }

    [Fact]
    public void Values_are_equal_whatever_the_order_of_their_fields()
    {
        var request = Requests.Subdomain();
        request.Input = Requests.StructOf("{z: 1, a: {c: true, b: x}}");

        Assert.Single(new HashSet<ValueView> { request.Decode().Input, ValueView.FromYaml("{a: {b: x, c: true}, z: 1}") });
    }

    [Fact]
    public void A_printed_resource_or_request_shows_no_secret()
    {
        const string Secret = "{kind: Secret, data: {a: hunter2}, stringData: {b: hunter2}}";
        var wrapper = Resource.FromYaml($"{{kind: Object, metadata: {{name: login}}, spec: {{manifest: {Secret}}}}}");
        var request = new FunctionRequest { Composite = wrapper, Context = ValueView.FromYaml("token: hunter2") };

        Assert.Contains("""{"data":"***","kind":"Secret","stringData":"***"}""", $"{wrapper}");
        Assert.Equal("A request for Object login", $"{request}");
    }

    [Theory]
    [InlineData("{a: no, b: 'no', c: 017, d: !!str 1, e: ~}", """{"a":false,"b":"no","c":15,"d":"1","e":null}""")]
    [InlineData("\uFEFF---\r\na: 1\r\n---\r\n", """{"a":1}""")]
    [InlineData("{a: &x {b: 1}, c: {<<: *x, d: 2}}", """{"a":{"b":1},"c":{"b":1,"d":2}}""")]
    public void Yaml_is_read_as_Kubernetes_reads_it(string yaml, string json) =>
        Assert.Equal(json, $"{ValueView.FromYaml(yaml)}");

    [Fact]
    public void A_request_is_made_from_the_files_that_render_takes()
    {
        var request = FunctionRequest.FromYaml("kind: XBucket", observed: $"kind: Bucket\n{Keyed}", input: "size: 3");

        Assert.Equal(("XBucket", "Bucket"), (request.Composite.Kind, request.Observed["bucket"].Kind));
        Assert.Equal(3, request.Input["size"].AsInteger());
    }

    [Theory]
    [InlineData("a: 1\nb: [", "", "not valid")]
    [InlineData("a: 1\n---\nb: 1", "", "2 documents")]
    [InlineData("a: 1", "kind: Bucket", "observed resource 1 a key")]
    [InlineData("a: 1", $"{Keyed}\n---\n{Keyed}", "observed resource 2 a key")]
    public void A_wrong_fixture_says_what_is_wrong(string composite, string observed, string words) =>
        Assert.Contains(words, Assert.Throws<FormatException>(() => FunctionRequest.FromYaml(composite, observed)).Message);

    [Theory]
    [InlineData("apiVersion: v1, kind: ConfigMap", true, "")]
    [InlineData(
        "status: {conditions: [{type: Ready, status: 'False', reason: Slow}]}", false, "Thing 'bucket' is not ready: Slow")]
    [InlineData("apiVersion: apps/v1, kind: StatefulSet, status: {readyReplicas: 0}", false, "Thing 'bucket' is not ready")]
    [InlineData("apiVersion: a.example/v1, status: {conditions: [{type: Ready, status: 'True'}]}", true, "")]
    [InlineData(
        "apiVersion: a.example/v1, status: {conditions: [{type: Ready, status: 'True'}, "
        + "{type: Synced, status: 'False', message: 'no s3://me:hunter2@store'}]}",
        false,
        "Thing 'bucket': no s3://me:***@store")]
    public void A_desired_resource_is_as_ready_as_the_observed_one(string observed, bool isReady, string message)
    {
        var response = FunctionRequest.FromYaml("kind: XBucket", $"{{{Keyed}, {observed}}}").Respond();

        var readiness = response.Desire("bucket", Resource.FromYaml("kind: Thing"));

        Assert.Equal((isReady, isReady, message), (response.Resources["bucket"].Ready, readiness.IsReady, readiness.Message));
    }
}
