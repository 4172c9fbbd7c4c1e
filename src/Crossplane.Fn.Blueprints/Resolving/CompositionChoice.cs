using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>Makes a claim name the Blueprint's own Composition, which a cluster would otherwise pass over.</summary>
internal sealed class CompositionChoice(Blueprint blueprint, Application application, ICollection<Problem> problems)
{
    private const string PlatformDefault = "default";

    private List<Composition> Own => field ??=
    [
        .. blueprint.ReadCompositionsFolder(problems)
            .Where(document => Composition.IsOne(document) && document.Name.Length > 0)
            .Select(document => new Composition(document)),
    ];

    public void ApplyTo(JsonObject claim, Dependency dependency)
    {
        var spec = claim["spec"]!.AsObject();
        var flavour = application.Flavour ?? (spec["crossplane"] is null ? Flavour.Claims : Flavour.Namespaced);
        var selection = TakeSelection(spec);
        var isStated = (selection["compositionRef"] ?? selection["compositionSelector"]) is not null;

        // The Blueprint's Composition would make a new server for a claim that only points at one.
        var isExternal = spec["backend"].AsText() == "external";
        if (!isStated && !isExternal && Choose(claim, flavour, dependency) is { } name)
        {
            selection["compositionRef"] = new JsonObject { ["name"] = name };
        }

        var placed = flavour == Flavour.Namespaced && selection.Count > 0
            ? new JsonObject { ["crossplane"] = selection }
            : selection;
        claim["spec"] = JsonTree.Merge(spec, placed);
    }

    // The dependency's values may hold these in the place of either flavour.
    private static JsonObject TakeSelection(JsonObject spec)
    {
        spec.Remove("crossplane", out var nested);
        var selection = JsonTree.WithoutNulls(nested);
        foreach (var name in Composition.SelectionFields.Where(spec.ContainsKey))
        {
            spec.Remove(name, out var value);
            selection[name] = value;
        }

        return selection;
    }

    private string? Choose(JsonObject claim, Flavour flavour, Dependency dependency)
    {
        if (application.Composition == PlatformDefault)
        {
            return null;
        }

        var kind = $"{claim["kind"]}";
        var offered = Own.FindAll(composition => composition.Composes(Api.Version, kind));
        if (application.Composition is { } asked)
        {
            return Own.Exists(composition => composition.Name == asked)
                ? offered.Find(composition => composition.Name == asked)?.Name
                : throw new UsageException(
                    $"--composition {Spelling.MustBeOneOf(asked, [.. NamesOf(Own), PlatformDefault])}");
        }

        var definition = BuiltIn.DefinitionOf(kind, flavour);
        var ofFlavour = offered.FindAll(composition => composition.TypeKind == definition.CompositeKind);
        var names = NamesOf(ofFlavour.Count > 0 ? ofFlavour : offered).FindAll(name => name != definition.DefaultComposition);
        if (names.Count > 0)
        {
            problems.Add(blueprint.Manifest.Warning(dependency.Field, Advice($"{claim.At("metadata", "name")}", names)));
        }

        return names is [var only] ? only : null;
    }

    private static List<string> NamesOf(List<Composition> compositions) =>
        [.. compositions.Select(composition => composition.Name).Distinct()];

    private static string Advice(string claim, List<string> names) => names is [var only]
        ? $"the claim {claim} names the Composition {only}; if it already runs on the platform's default, "
            + $"give --composition {PlatformDefault}, since a database cannot move to another Composition"
        : $"the claim {claim} gets the platform's default Composition; "
            + $"choose among {string.Join(", ", names)} with --composition";
}
