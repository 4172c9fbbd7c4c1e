using System.Text.Json;
using System.Text.Json.Nodes;
using Cel;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>What is left of an installation after `kubectl delete -k`, by the admission policy's own expressions.</summary>
public sealed class RemovalPolicyTests
{
    private static readonly JsonNode Policy =
        Yaml.ParseAll(Project.Read("package/manifests/runtime/removal-policy.yaml"))[0]["spec"]!;

    [Theory]
    [InlineData("examples/platform/install", 3, 0)]
    [InlineData("examples/platform-namespaced/install", 3, 0)]
    [InlineData("examples/trial", 0, 1)]
    public async Task What_claims_depend_on_survives_with_the_policies(string folder, int definitions, int configurations)
    {
        var objects = await Project.KustomizeAsync(folder);

        var left = objects.Where(item => IsRefused(item) || item["metadata"]!["finalizers"] is not null);

        Assert.Equal(
            [
                .. Enumerable.Repeat("CompositeResourceDefinition", definitions),
                .. Enumerable.Repeat("Configuration", configurations),
                "Provider", "Provider",
                "ValidatingAdmissionPolicy", "ValidatingAdmissionPolicy",
                "ValidatingAdmissionPolicyBinding", "ValidatingAdmissionPolicyBinding",
            ],
            left.Select(Project.Kind).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("poolallocations.dynadot.openova.io", true)]
    [InlineData("poolallocations.dynadot.m.openova.io", true)]
    [InlineData("dynadotpoolallocations.compose.openova.io", true)]
    [InlineData("objects.kubernetes.crossplane.io", true)]
    [InlineData("sites.compose.openova.io", false)]
    [InlineData("settings.fn.compose.openova.io", false)]
    public void A_CRD_is_guarded_if_deleting_it_can_lose_a_name_or_data(string name, bool isGuarded)
    {
        var crd = $$"""
            apiVersion: apiextensions.k8s.io/v1
            kind: CustomResourceDefinition
            metadata: {name: {{name}} }
            spec: {}
            """;

        Assert.Equal(isGuarded, IsRefused(Yaml.Parse(crd)));
    }

    [Theory]
    [InlineData("mirror.example/provider-dynadot@sha256:00", true)]
    [InlineData("mirror.example/team/provider-sql:v0.16.0", false)]
    public void A_provider_is_known_by_its_package_whatever_its_name(string package, bool isGuarded)
    {
        var provider = $$"""
            apiVersion: pkg.crossplane.io/v1
            kind: Provider
            metadata: {name: any}
            spec: {package: '{{package}}'}
            """;

        Assert.Equal(isGuarded, IsRefused(Yaml.Parse(provider)));
    }

    private static bool IsRefused(JsonNode item)
    {
        var isMatched = Policy["matchConstraints"]!["resourceRules"].Items().Any(rule =>
            rule["operations"].Texts().Contains("DELETE")
            && rule["apiGroups"].Texts().Contains(item.Group())
            && rule["resources"].Texts().Contains($"{item.Kind().ToLowerInvariant()}s"));
        if (!isMatched)
        {
            return false;
        }

        var scope = new Dictionary<string, object?> { ["oldObject"] = ToCel(item) };
        scope["variables"] = Policy["variables"].Items().ToDictionary(variable => $"{variable["name"]}", Evaluate);
        return Policy["validations"].Items().Any(validation => !(bool)Evaluate(validation)!);

        object? Evaluate(JsonNode rule) => new CelEnvironment(null, null).Program($"{rule["expression"]}", scope);
    }

    private static object? ToCel(JsonNode? node) => node?.GetValueKind() switch
    {
        JsonValueKind.Object => node.AsObject().ToDictionary(field => field.Key, field => ToCel(field.Value)),
        JsonValueKind.Array => node.AsArray().Select(ToCel).ToArray(),
        _ => node?.ToString(),
    };
}
