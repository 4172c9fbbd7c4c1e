using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The project's XRDs and input schemas: the very files that a cluster gets, each parsed when first needed.</summary>
public static class BuiltIn
{
    private static readonly ConcurrentDictionary<string, Definition> Definitions = new();
    private static readonly ConcurrentDictionary<string, Schema> Inputs = new();

    private static readonly Dictionary<string, string> Folders = new()
    {
        [Api.PostgresDatabase] = "postgres-database",
        [Api.PostgresqlInstance] = "postgresql-instance",
        [Api.DynadotPoolAllocation] = "dynadot-pool-allocation",
    };

    /// <summary>The kinds that users write.</summary>
    public static IEnumerable<string> Kinds => Folders.Keys;

    /// <summary>The claim's kind for one of our kinds, with or without the X of its XR; null for any other.</summary>
    public static string? ClaimKindOf(string apiVersion, string kind) =>
        apiVersion.StartsWith(Api.Group + "/", StringComparison.Ordinal)
            ? Kinds.FirstOrDefault(known => kind == known || kind == $"X{known}")
            : null;

    public static Definition DefinitionOf(string claimKind, Flavour flavour) => Definitions.GetOrAdd(
        $"{flavour.ToString().ToLowerInvariant()}/{Folders[claimKind]}/definition.yaml",
        name => new Definition(Load(name)));

    public static IEnumerable<Definition> InBothFlavours(string claimKind) =>
        [DefinitionOf(claimKind, Flavour.Claims), DefinitionOf(claimKind, Flavour.Namespaced)];

    /// <summary>Null for a kind that the function does not take as input.</summary>
    public static Schema? InputSchemaOf(string kind) => kind is Api.Settings or Api.Resources
        ? Inputs.GetOrAdd($"function/{kind.ToLowerInvariant()}.yaml", name => LoadInput(Load(name)))
        : null;

    private static Schema LoadInput(JsonObject crd) => Schema
        .Parse(crd.At("spec", "versions").Items().First().At("schema", "openAPIV3Schema"))
        .WithProperties([KeyValuePair.Create("metadata", Schema.Anything)]);

    // The build puts the system's separator into the names.
    private static JsonObject Load(string name)
    {
        var assembly = typeof(BuiltIn).Assembly;
        var stored = assembly.GetManifestResourceNames().First(resource => resource.Replace('\\', '/') == name);
        using var stream = assembly.GetManifestResourceStream(stored)!;
        return YamlReader.Read(TextFile.Read(name, stream), [])[0].Json;
    }
}
