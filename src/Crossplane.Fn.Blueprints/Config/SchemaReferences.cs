using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>Makes sure that following a schema's <c>$ref</c>s stays inside it and comes to an end.</summary>
internal sealed class SchemaReferences(SchemaTree tree)
{
    private const int MaxSchemas = 20_000;
    private const int MaxDepth = 100;

    private readonly List<JsonNode> trail = [];
    private int visits;

    public IEnumerable<Violation> Check()
    {
        var all = tree.All("").ToList();
        var written = all.Select(entry => (JsonNode)entry.Schema).ToHashSet();
        var strays = all.SelectMany(entry => Strays(entry.Path, entry.Schema, written)).ToList();
        var endless = all.Select(entry => Follow(entry.Schema, sameValueFrom: 0)).OfType<string>();
        return strays.Count > 0 ? strays : endless.Take(1).Select(fault => new Violation("", fault));
    }

    private IEnumerable<Violation> Strays(string path, JsonObject schema, HashSet<JsonNode> written)
    {
        foreach (var keyword in schema.Select(entry => entry.Key).Where(key => key is "$dynamicRef" or "$recursiveRef"))
        {
            yield return new(JsonTree.Join(path, keyword), "is not supported; use $ref");
        }

        if (schema["$ref"].AsText() is not { } reference)
        {
            yield break;
        }

        if (!reference.StartsWith('#'))
        {
            yield return new(
                JsonTree.Join(path, "$ref"), "points outside the schema, and nothing is fetched; copy it under definitions");
        }
        else if (tree.Target(schema) is not { } target || !(written.Contains(target) || target.IsTrue()))
        {
            yield return new(JsonTree.Join(path, "$ref"), "points at no schema; write it as #/definitions/NAME");
        }
    }

    // A schema may come back to itself only by way of a field or an item, since a value has an end.
    private string? Follow(JsonNode schema, int sameValueFrom)
    {
        if (trail.IndexOf(schema) is >= 0 and var earlier)
        {
            return earlier >= sameValueFrom ? "has a $ref that leads back to itself; remove it" : null;
        }

        if (++visits > MaxSchemas || trail.Count > MaxDepth)
        {
            return $"unfolds to more than {MaxSchemas} schemas or {MaxDepth} levels; simplify it";
        }

        trail.Add(schema);
        var fault = tree.InPlace(schema).Select(next => Follow(next, sameValueFrom))
            .Concat(SchemaTree.OfMembers(schema).Select(next => Follow(next, trail.Count)))
            .FirstOrDefault(found => found is not null);
        trail.RemoveAt(trail.Count - 1);
        return fault;
    }
}
