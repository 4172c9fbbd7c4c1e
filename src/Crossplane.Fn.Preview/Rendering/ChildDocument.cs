using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>
/// Makes a document of a child. Each field points at its source: the parent's field, or else the Composition's.
/// </summary>
internal sealed class ChildDocument
{
    private readonly Document parent;
    private readonly Step? step;
    private readonly string template = "";
    private readonly List<Use> uses = [];

    private ChildDocument(Parentage parentage)
    {
        parent = parentage.Parent.Source.Document;
        var templates =
            from each in parentage.Parent.Pipeline.Steps
            where each.Outside is null
            from entry in each.Input.Field("resources").Items().Index()
            let name = entry.Item.Field("name").AsText()
            where parentage.Key == name || parentage.Key.StartsWith($"{name}[", StringComparison.Ordinal)
            select (Step: each, entry.Index, Base: entry.Item.Field("base"));
        if (templates.FirstOrDefault() is ({ } found, var index, var written))
        {
            var at = $"input.resources[{index}].base";
            step = found;
            template = parentage.IsWrapped ? $"{at}.spec.forProvider.manifest" : at;
            uses = Use.In(written, at);
        }
    }

    public static Document Of(JsonObject child, Parentage parentage)
    {
        var maker = new ChildDocument(parentage);
        var unknowns = maker.ReplaceUnknowns(child);
        return new Document((YamlMap)YamlValue.Of(child, maker.parent.Location), maker.Locate)
        {
            Unknowns = unknowns,
            LocateName = maker.LocateInComposition,
            Subject = $"{Claim.KindOf($"{child["kind"]}")} '{parentage.Key}' of {parentage.Parent.Source}",
        };
    }

    private Location Locate(string field)
    {
        if (field.Length == 0)
        {
            return parent.Location;
        }

        return ParentFieldsOf(field).FirstOrDefault() is { } source ? parent.Locate(source) : LocateInComposition(field);
    }

    private Location LocateInComposition(string field) =>
        step?.Source?.Locate(step.FieldOf($"{template}.{field}")) ?? parent.Location;

    private IEnumerable<string> ParentFieldsOf(string field) =>
        from use in uses
        where $"{template}.{field}.".StartsWith(use.Field[..(use.Field.LastIndexOf('.') + 1)], StringComparison.Ordinal)
        from read in use.Reads
        where read.Root is "spec" or "metadata"
        select read.ToString();

    private List<UnknownField> ReplaceUnknowns(JsonObject child)
    {
        var unknowns = new List<UnknownField>();
        foreach (var (path, value) in child.Walk().Where(found => found.Value is JsonValue).ToList())
        {
            if (UnknownAt(path, $"{value}") is { } unknown)
            {
                var standIn = StandIns.For(path, StandIns.WordFor(unknown.Variable));
                unknowns.Add(unknown with { Path = path, IsLeftOut = standIn is null });
                Replace(value, standIn);
            }
        }

        return unknowns;
    }

    private UnknownField? UnknownAt(string path, string text) => Forecast.IsPlaceholder(text)
        ? new UnknownField(path, "later", text, IsLeftOut: false) { Source = text }
        : parent.Unknowns.FirstOrDefault(unknown => ParentFieldsOf(path).Contains(unknown.Path));

    private static void Replace(JsonNode value, string? standIn)
    {
        if (value.Parent is not JsonObject map)
        {
            value.Parent?.AsArray().Remove(value);
        }
        else if (standIn is null)
        {
            map.Remove(value.GetPropertyName());
        }
        else
        {
            map[value.GetPropertyName()] = standIn;
        }
    }
}
