using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>Writes the claims that stand for a <c>bp-postgres</c> dependency. A claim and its Secret share a name.</summary>
internal sealed class DatabaseClaims(Blueprint blueprint, Application application, LayeredConfig config, Dependency dependency)
{
    /// <summary>This must never change: a claim under another name is a new, empty database.</summary>
    public string Name => application.Name + SuffixOf(dependency);

    /// <summary>Where the config chooses this database: beside the mode that <c>when</c> reads, or else under postgres.</summary>
    public IReadOnlyList<string> Section { get; } =
        dependency.FieldsRead.FirstOrDefault(read => read.Names is ["config", _, .., "mode"]) is { } mode
            ? [.. mode.Names.Skip(1).SkipLast(1)]
            : ["postgres"];

    public bool IsExternal => config.Effective.At([.. Section, "mode"]).AsText() == "external";

    private string Kind => dependency.Values.Field("kind").AsText() ?? Api.PostgresDatabase;

    /// <summary>One for each name in <c>values.databases</c>. The first is the one that the chart connects to.</summary>
    public IReadOnlyList<JsonObject> Embedded(JsonObject values)
    {
        var databases = values["databases"] is JsonArray list ? [.. list] : new List<JsonNode?> { values["databases"] };
        return [.. databases.DefaultIfEmpty().Select((database, index) =>
            Claim(index == 0 ? Name : $"{Name}-{Hyphenated($"{database}")}", SpecOf(database, values)))];
    }

    /// <summary>A claim on a database that exists, with these fields under <c>spec.external</c>.</summary>
    public JsonObject External(JsonObject source) =>
        Claim(Name, new JsonObject { ["backend"] = "external", ["external"] = source });

    public static string SuffixOf(Dependency dependency) => $"-{Hyphenated(dependency.Alias)}";

    private static string Hyphenated(string name) => name.Replace('_', '-').ToLowerInvariant();

    private JsonObject SpecOf(JsonNode? database, JsonObject values)
    {
        var spec = new JsonObject { ["database"] = database?.DeepClone() };
        if (values["backend"].AsText() is not ("shared" or "external"))
        {
            spec["tier"] = Tier(values)?.DeepClone();
            spec["region"] = application.Regions is [var first, ..] ? first : null;
            spec["placement"] = Placement();
            spec["backups"] = Backups($"{spec["tier"]}");
        }

        var stated = values.DeepClone().AsObject();
        Array.ForEach(["kind", "databases", "size"], name => stated.Remove(name));
        return JsonTree.Merge(JsonTree.WithoutNulls(spec), stated);
    }

    // From the most particular choice to the most general.
    private JsonNode? Tier(JsonObject values)
    {
        var size = values["size"];
        var ofTemplate = JsonNode.DeepEquals(size, dependency.Values.Field("size")) ? null : size;
        var ofApplication = Blueprint.Sizes.Contains(application.Size) ? JsonValue.Create(application.Size) : null;
        string[] field = [.. Section, "size"];
        return config.Chosen.At(field) ?? ofTemplate ?? ofApplication ?? config.Effective.At(field) ?? size;
    }

    // PostgreSQL has one writable primary, so the other regions of an active-active Application get standbys too.
    private JsonObject? Placement() => application.Regions.Count < 2 ? null : new JsonObject
    {
        ["mode"] = PlacementSchema.HotStandby,
        ["regions"] = new JsonArray([.. application.Regions.Select(region => JsonValue.Create(region))]),
    };

    // A tier's usual schedule is left to the platform, which may have no object store and would refuse a claim that asks for it.
    private JsonObject? Backups(string tier)
    {
        var usual = tier is "" or "small" ? "weekly" : "daily";
        var schedule = config.Effective.At("backups", "schedule");
        var isAsked = config.User.At("backups", "schedule") is not null || schedule.AsText() != usual;
        var backups = JsonTree.WithoutNulls(new JsonObject
        {
            ["schedule"] = isAsked ? schedule?.DeepClone() : null,
            ["retention"] = config.Effective.At("backups", "retention")?.DeepClone(),
        });
        return backups.Count > 0 ? backups : null;
    }

    private JsonObject Claim(string name, JsonObject spec)
    {
        spec["writeConnectionSecretToRef"] = new JsonObject { ["name"] = name };
        var metadata = new JsonObject
        {
            ["name"] = name,
            ["namespace"] = application.Namespace,
            ["labels"] = new JsonObject
            {
                ["app.kubernetes.io/name"] = blueprint.Name,
                ["app.kubernetes.io/instance"] = application.Name,
                ["app.kubernetes.io/component"] = "database",
            },
        };
        return new JsonObject
        {
            ["apiVersion"] = Api.Version,
            ["kind"] = Kind,
            ["metadata"] = JsonTree.WithoutNulls(metadata),
            ["spec"] = spec,
        };
    }
}
