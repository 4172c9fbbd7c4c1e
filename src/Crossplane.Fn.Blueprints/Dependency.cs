using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Templates;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints;

/// <summary>An entry of <c>spec.depends</c>, which is a Blueprint's name or an object.</summary>
/// <param name="Field">Where it is written, such as <c>spec.depends[0]</c>.</param>
/// <param name="Name">Without the <c>bp-</c> prefix.</param>
/// <param name="Alias">The name where none is given.</param>
/// <param name="Range">The versions that will do, as typed.</param>
/// <param name="When">The condition, if it has one.</param>
/// <param name="Values">What it is configured with.</param>
public sealed record Dependency(string Field, string Name, string Alias, string? Range, JsonNode? When, JsonNode? Values)
{
    /// <summary>True where a database is meant. bp-cnpg is the operator, not a database.</summary>
    public bool IsPostgres => Name == "postgres";

    /// <summary>The fields that a valid <see cref="When"/> reads.</summary>
    internal IEnumerable<Reference> FieldsRead =>
        When is null ? [] : Template.ParseCondition(When).AndDescendants().OfType<Reference>();

    internal static Dependency Read(Document manifest, JsonNode? entry, int index)
    {
        var field = $"spec.depends[{index}]";
        var name = Blueprint.ShortName(entry.AsText() ?? entry.Field("blueprint").AsText() ?? "");
        var range = entry.Field("version") is null ? null : manifest.SpellingOf($"{field}.version") ?? "";
        return new Dependency(
            field, name, entry.Field("alias").AsText() ?? name, range, entry.Field("when"), entry.Field("values"));
    }
}
