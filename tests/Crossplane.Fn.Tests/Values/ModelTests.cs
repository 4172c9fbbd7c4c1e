using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Tests.Values;

/// <summary>BucketJson as an author writes them, with none of the serializer's stricter options.</summary>
public sealed partial class ModelTests
{
    private const string Valid = "region: fsn, size: 3";

    [Theory]
    [InlineData("size: 3", "spec.region: is required")]
    [InlineData("region: null, size: 3", "spec.region: is required")]
    [InlineData("region: fsn", "spec.size: is required")]
    [InlineData("region: 7, size: 3", "spec.region: must be text; put it in quotes if it looks like something else")]
    [InlineData("region: fsn, size: 1.5", "spec.size: must be a whole number, and within its range")]
    [InlineData("region: fsn, size: 4000000000", "spec.size: must be a whole number, and within its range")]
    [InlineData($"{Valid}, versioned: hunter2", "spec.versioned: must be true or false")]
    [InlineData($"{Valid}, class: null", "spec.class: must not be null")]
    [InlineData($"{Valid}, rules: hunter2", "spec.rules: must be a list")]
    [InlineData($"{Valid}, rules: [{{prefix: a}}, {{}}]", "spec.rules[1].prefix: is required")]
    [InlineData($"{Valid}, rules: [hunter2]", "spec.rules[0]: must be an object")]
    [InlineData($"{Valid}, rules: [{{prefix: a, dayz: 1}}]", "spec.rules[0].dayz: is not a known field")]
    [InlineData($"{Valid}, quotas: {{a.example/b: x}}", "spec.quotas.a.example/b: must be a number")]
    [InlineData($"{Valid}, owner: {{}}", "spec.owner.name: is required")]
    public void A_fault_is_named_by_its_field_and_never_by_its_value(string fields, string message)
    {
        var composite = Resource.FromYaml($"spec: {{{fields}}}");

        Assert.Equal(message, Assert.Throws<FieldException>(() => composite.ReadSpec(BucketJson.Default.Bucket)).Message);
    }

    [Fact]
    public void Members_with_a_default_and_those_that_can_be_null_are_optional() => Assert.Equal(
        new Bucket("fsn", 3, Note: null, Days: null),
        Resource.FromYaml($"spec: {{{Valid}, unknown: 1}}").ReadSpec(BucketJson.Default.Bucket));

    [Fact]
    public void A_missing_value_is_an_empty_object()
    {
        var request = FunctionRequest.FromYaml("kind: XBucket");

        Assert.Equal(new Scaling(), request.ReadInput(BucketJson.Default.Scaling));
        Assert.Equal("input.region", Assert.Throws<FieldException>(() => request.ReadInput(BucketJson.Default.Bucket)).Field);
        Assert.Equal("a", Assert.Throws<FieldException>(() => request.Input.ReadRequired(BucketJson.Default.String, "a")).Field);
    }

    [Fact]
    public void Read_still_takes_a_missing_value_or_number_but_makes_no_null_that_the_model_rules_out()
    {
        Assert.Null(ValueView.FromYaml("").Read(BucketJson.Default.Bucket));
        Assert.Equal(0, ValueView.FromYaml("region: fsn").Read(BucketJson.Default.Bucket)!.Size);
        Assert.Equal(
            "region: is required",
            Assert.Throws<FieldException>(() => ValueView.FromYaml("size: 3").Read(BucketJson.Default.Bucket)).Message);
    }

    [Fact]
    public void A_property_with_a_setter_keeps_its_initial_value() =>
        Assert.Equal("standard", ValueView.FromYaml("{}").ReadRequired(BucketJson.Default.Settable, "").Class);

    [Theory]
    [InlineData("{replicas: 1, zone: a}", "region")]
    [InlineData("{region: fsn, zone: a}", "replicas")]
    [InlineData("{region: fsn, replicas: 1}", "zone")]
    public void Nothing_is_silently_zero_or_null_in_a_class(string yaml, string field) => Assert.Equal(
        $"{field}: is required",
        Assert.Throws<FieldException>(() => ValueView.FromYaml(yaml).ReadRequired(BucketJson.Default.Site, "")).Message);

    [Fact]
    public void A_type_that_its_author_has_changed_is_read_as_they_say()
    {
        var options = BucketJson.Default.Options;
        var changed = (JsonTypeInfo<Rule>)options.TypeInfoResolver!.GetTypeInfo(typeof(Rule), options)!;
        changed.Properties[0].Name = "start";

        Assert.Equal(new Rule("a"), ValueView.FromYaml("start: a").Read(changed));
    }

    [Fact]
    public async Task A_report_stands_while_the_function_fails_for_another_reason()
    {
        var request = FunctionRequest.FromYaml("status: {conditions: [{type: FieldsValid, status: 'False'}]}");

        var response = await FunctionHost.CallAsync(request, same => same.Respond().Fail("Accepted", "Early", "Not now."));

        Assert.Equal("Accepted", Assert.Single(response.Conditions).Type);
    }

    [Fact]
    public async Task A_fault_reaches_the_claim_and_is_withdrawn_once_it_is_mended()
    {
        static FunctionResponse Function(FunctionRequest request)
        {
            request.Composite.ReadSpec(BucketJson.Default.Bucket);
            return request.Respond();
        }

        const string Reported = "status: {conditions: [{type: FieldsValid, status: 'False'}]}";
        var earlier = new Dictionary<string, Resource> { ["earlier"] = Resource.FromYaml("kind: Thing") };
        var faulty = FunctionRequest.FromYaml("spec: {size: 3}") with { Desired = earlier };

        var failed = await FunctionHost.CallAsync(faulty, Function);
        var mended = await FunctionHost.CallAsync(FunctionRequest.FromYaml($"spec: {{{Valid}}}\n{Reported}"), Function);
        var never = await FunctionHost.CallAsync(FunctionRequest.FromYaml($"spec: {{{Valid}}}"), Function);

        Assert.True(failed.IsFatal);
        Assert.Equal(["earlier"], failed.Resources.Keys);
        Assert.Equal([Condition.False("FieldsValid", "InvalidField", "spec.region is required.")], failed.Conditions);
        Assert.Equal([Condition.True("FieldsValid", "Valid")], mended.Conditions);
        Assert.Empty(never.Conditions);
    }

    internal sealed record Bucket(
        string Region,
        int Size,
        string? Note,
        int? Days,
        bool Versioned = false,
        string Class = "standard",
        List<Rule>? Rules = null,
        Dictionary<string, double>? Quotas = null,
        Owner? Owner = null);

    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
    internal sealed record Rule(string Prefix);

    internal sealed record Owner
    {
        public required string Name { get; init; }
    }

    internal sealed record Scaling(int Replicas = 1);

    internal sealed class Site(string region, string? zone)
    {
        public string Region => region;

        [JsonRequired]
        public string? Zone { get; set; } = zone;

        public int Replicas { get; init; } = 3;
    }

    internal sealed class Settable
    {
        public string Class { get; set; } = "standard";
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(Bucket))]
    [JsonSerializable(typeof(Scaling))]
    [JsonSerializable(typeof(Settable))]
    [JsonSerializable(typeof(Site))]
    internal sealed partial class BucketJson : JsonSerializerContext;
}
