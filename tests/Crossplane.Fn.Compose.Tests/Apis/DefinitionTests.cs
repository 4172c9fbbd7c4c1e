using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Pool;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Tests.Apis;

/// <summary>Keeps the XRDs, the models and the docs from drifting apart.</summary>
public sealed partial class DefinitionTests
{
    [Fact]
    public async Task The_committed_flavours_are_what_the_schemas_generate()
    {
        using var fresh = new TempFolder();

        await ChildProcess.RunAsync(Repository.PathOf("scripts/generate-apis.sh"), [fresh.Root]);

        var files = Directory.GetFiles(fresh.Root, "*.yaml", SearchOption.AllDirectories);
        Assert.Equal(12, files.Length);
        Assert.All(files, file =>
            Assert.Equal(
                File.ReadAllText(file),
                File.ReadAllText(Repository.PathOf($"package/{Path.GetRelativePath(fresh.Root, file)}"))));
    }

    [Theory]
    [InlineData("claims")]
    [InlineData("namespaced")]
    [NeedsUpstreamData]
    public void Crossplane_accepts_the_definitions_and_compositions(string flavour)
    {
        var files = Directory.GetDirectories(Repository.PathOf($"package/{flavour}")).SelectMany(Directory.GetFiles).ToList();

        Assert.Equal(6, files.Count);
        files.ForEach(file => UpstreamSchemas.Check(Yaml.Parse(File.ReadAllText(file))));
    }

    [Fact]
    [NeedsUpstreamData]
    public void The_schema_check_refuses_an_unknown_field_in_a_wrapped_manifest()
    {
        var cluster = new World().Ask()["cluster"];

        cluster.At("spec/forProvider/manifest/spec/storage")!["storageClassName"] = "fast";

        Assert.Contains(UpstreamSchemas.FindFaults(cluster), fault => fault.Contains("storageClassName"));
    }

    [Fact]
    public void The_cel_rule_lists_the_reserved_names()
    {
        var rule = SchemaOf("apis/pool")
            .At("properties/spec/properties/parameters/properties/subdomain/x-kubernetes-validations/1/rule");

        Assert.Equal(Subdomain.Reserved, QuotedWord().Matches($"{rule}").Select(word => word.Groups[1].Value));
    }

    [Fact]
    public void Each_model_has_exactly_the_fields_of_its_schema()
    {
        string[] injected = ["writeConnectionSecretToRef"];

        AssertSameFields(SchemaOf("apis/postgres").At("properties/spec")!, PostgresJson.Default.PostgresSpec, injected);
        AssertSameFields(SchemaOf("apis/postgres").At("properties/status")!, PostgresJson.Default.PostgresStatus, []);
        AssertSameFields(SchemaOf("apis/pool").At("properties/spec")!, PoolJson.Default.PoolSpec, injected);
        AssertSameFields(SchemaOf("function/settings"), SettingsJson.Default.Settings, []);
        AssertSameFields(SchemaOf("function/resources"), ResourcesJson.Default.ResourcesInput, []);
    }

    private static JsonNode SchemaOf(string file)
    {
        var root = Yaml.Parse(File.ReadAllText(Repository.PathOf($"package/{file}.yaml")));
        return (root.At("spec/versions/0") ?? root).At("schema/openAPIV3Schema")!;
    }

    private static void AssertSameFields(JsonNode schema, JsonTypeInfo model, string[] injected)
    {
        if ((schema["items"] ?? schema["additionalProperties"]) is { } element && model.ElementType is { } type)
        {
            AssertSameFields(element, model.Options.GetTypeInfo(type), []);
        }
        else if (schema["properties"] is JsonObject fields)
        {
            var known = model.Properties.Where(property => property.Get is not null && !injected.Contains(property.Name))
                .ToList();

            // A reference's namespace is only ever written, never taken from a claim.
            Assert.Equal(
                fields.Select(entry => entry.Key).Order(),
                known.Select(property => property.Name).Except(["namespace"]).Order());
            known.FindAll(property => fields.ContainsKey(property.Name))
                .ForEach(
                    property => AssertSameFields(fields[property.Name]!, model.Options.GetTypeInfo(property.PropertyType), []));
        }
    }

    [GeneratedRegex("'([a-z0-9]+)'")]
    private static partial Regex QuotedWord();
}
