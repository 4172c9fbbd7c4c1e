using System.Text.Json.Serialization;
using Crossplane.Fn.Allocator.Text;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Allocations;
using Crossplane.Fn.Provider.Controller.Configs;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>One of the two API groups. Their kinds differ so little that the same types read both.</summary>
internal sealed class ApiGroup(string group, string configKind)
{
    public static ApiGroup ClusterScoped { get; } = new("dynadot.openova.io", "ProviderConfig");

    public static ApiGroup Namespaced { get; } = new("dynadot.m.openova.io", "ClusterProviderConfig");

    public ResourceKind<PoolAllocation> Allocations { get; } =
        new(group, "v1alpha1", "PoolAllocation", ProviderKindsJson.Default.PoolAllocation);

    public ResourceKind<ProviderConfig> Configs { get; } =
        new(group, "v1alpha1", configKind, ProviderKindsJson.Default.ProviderConfig);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(SharedText)])]
[JsonSerializable(typeof(PoolAllocation))]
[JsonSerializable(typeof(ProviderConfig))]
internal sealed partial class ProviderKindsJson : JsonSerializerContext;
