using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Config;
using Crossplane.Fn.Blueprints.Templates;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>
/// The entries of one Blueprint's <c>spec.depends</c>. Without a valid schema, the fields that templates read go unchecked.
/// </summary>
internal sealed class DependencyCheck(Blueprint blueprint, ConfigSchema? config, ICollection<Problem> problems)
{
    private readonly Document manifest = blueprint.Manifest;

    public void Run()
    {
        foreach (var dependency in blueprint.Dependencies)
        {
            CheckIdentity(dependency);
            if (dependency.When is { } when)
            {
                CheckTemplate($"{dependency.Field}.when", () => Template.ParseCondition(when).AndDescendants());
            }

            foreach (var (path, value) in dependency.Values.Walk($"{dependency.Field}.values"))
            {
                CheckTemplate(path, () => Template.Parse(value.AsText() ?? "").Expressions);
            }
        }
    }

    private void CheckIdentity(Dependency dependency)
    {
        var field = dependency.Field;
        if (!DomainName.IsLabel(dependency.Name))
        {
            problems.Add(manifest.Error(field, "must name a Blueprint, such as bp-postgres; a range goes under version"));
            return;
        }

        if (dependency.Range is not null && Versions.ParseRange(dependency.Range) is null)
        {
            problems.Add(manifest.Error($"{field}.version", Versions.RangeAdvice));
        }

        var first = blueprint.Dependencies.First(other => other.Alias == dependency.Alias);
        if (first != dependency && !MayBeAlternatives(first, dependency))
        {
            problems.Add(manifest.Error(
                $"{field}.alias", $"{dependency.Alias} is taken by {first.Field}; give each its own alias"));
        }
    }

    // resolve refuses a config under which both conditions hold.
    private static bool MayBeAlternatives(Dependency one, Dependency other) =>
        one.When is not null && other.When is not null && $"{one.When}" != $"{other.When}";

    private void CheckTemplate(string field, Func<IEnumerable<Expression>> parse)
    {
        try
        {
            foreach (var fault in parse().Select(FaultOf).OfType<string>())
            {
                problems.Add(manifest.Error(field, fault));
            }
        }
        catch (TemplateException error)
        {
            problems.Add(manifest.Error(field, error.Message));
        }
    }

    private string? FaultOf(Expression expression) => expression switch
    {
        Reference { Names: ["application", "name"] } => null,
        Reference { Names: ["config", ..] } reference => UnknownField(reference),
        Reference reference => $"{reference} is not known; a template can read .config and .application.name",
        Call { Function: "eq" or "ne", Arguments: [Reference reference, Literal literal] } => Impossible(reference, literal),
        Call { Function: "eq" or "ne", Arguments: [Literal literal, Reference reference] } => Impossible(reference, literal),
        _ => null,
    };

    private string? UnknownField(Reference reference)
    {
        var names = reference.Names.Skip(1).ToList();
        if (config is null || IsInOverlay(names))
        {
            return null;
        }

        foreach (var (depth, name) in names.Index())
        {
            var parent = config.Tree.At(names.Take(depth));
            var known = SchemaTree.FieldNames(parent);
            if (SchemaTree.ListFields(parent) && !known.Contains(name))
            {
                var advice = Spelling.Nearest(name, known) is { } meant ? $"did you mean {meant}?" : "declare it there";
                return $"reads {reference}, but configSchema has no {name}; {advice}";
            }
        }

        return null;
    }

    private bool IsInOverlay(List<string> names) =>
        blueprint.Overlays.Fields().Any(overlay => overlay.Value.At(names) is not null);

    private string? Impossible(Reference reference, Literal literal)
    {
        if (config is null || literal.Value is null || reference.Names[0] != "config")
        {
            return null;
        }

        var views = config.Tree.At(reference.Names.Skip(1));
        var choices = views.SelectMany(SchemaTree.Choices).Select(choice => choice?.ToJsonString()).Distinct().ToList();
        var isPossible = views.Count == 0 || views.Any(view => Admits(view, literal.Value));
        var advice = choices.Count > 0
            ? $"it is one of {string.Join(", ", choices)}"
            : "mind the quotes: 'true' is text, and true is not";
        return isPossible ? null : $"compares {reference} with a value that configSchema never allows; {advice}";
    }

    private bool Admits(JsonNode view, JsonNode value) => config?.Validate(value, view).Count == 0;
}
