using System.Text.Json.Serialization;
using Crossplane.Fn.Provider.Controller.Allocations;
using Crossplane.Fn.Provider.Controller.Configs;
using Crossplane.Fn.Provider.Controller.Kubernetes;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>One of the two API groups. Their kinds differ so little that the same types read both.</summary>
internal sealed class Flavour(string group, string configKind)
{
    public static Flavour ClusterScoped { get; } = new("dynadot.openova.io", "ProviderConfig");

    public static Flavour Namespaced { get; } = new("dynadot.m.openova.io", "ClusterProviderConfig");

    public ResourceKind<PoolAllocation> Allocations { get; } =
        new(group, "v1alpha1", "PoolAllocation", ProviderKindsJson.Default.PoolAllocation);

    public ResourceKind<ProviderConfig> Configs { get; } =
        new(group, "v1alpha1", configKind, ProviderKindsJson.Default.ProviderConfig);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(PoolAllocation))]
[JsonSerializable(typeof(ProviderConfig))]
internal sealed partial class ProviderKindsJson : JsonSerializerContext;
