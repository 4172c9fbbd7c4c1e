using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Converting;

/// <summary>Rewrites the Blueprint guide's <c>spec.resources</c> shorthand, which no Crossplane accepts, as a pipeline.</summary>
public static class CompositionConverter
{
    public static void Check(Composition composition, List<Problem> problems)
    {
        if (composition.TypeKind.Length == 0 || composition.TypeVersion.Length == 0)
        {
            problems.Add(composition.Document.Error("spec.compositeTypeRef", "needs an apiVersion and a kind"));
        }
        else if (composition.Steps.Count + composition.OtherSteps.Count == 0)
        {
            problems.Add(composition.Document.Error("spec.resources", "must be a list of name and base; for a Composition "
                + "with patches, use the Crossplane CLI's convert pipeline-composition"));
        }

        foreach (var step in composition.Steps)
        {
            step.Check(problems);
        }
    }

    /// <param name="composition">One that passed <see cref="Check"/>.</param>
    /// <param name="flavour">That of the cluster.</param>
    /// <param name="definitions">The XRDs among the inputs, which tell what a kind's XR is called.</param>
    public static JsonObject Convert(Composition composition, Flavour flavour, IEnumerable<Definition> definitions)
    {
        var converted = composition.Document.Json.DeepClone().AsObject();
        var spec = converted["spec"]!.AsObject();
        var (version, kind) = (composition.TypeVersion, composition.TypeKind);
        var definition = BuiltIn.ClaimKindOf(version, kind) is { } claimKind
            ? BuiltIn.DefinitionOf(claimKind, flavour)
            : definitions.FirstOrDefault(own => own.Flavour == flavour && own.Defines(version, kind));
        spec["compositeTypeRef"]!["kind"] = definition?.CompositeKind ?? kind;

        if (flavour == Flavour.Claims)
        {
            spec.TryAdd("writeConnectionSecretsToNamespace", "crossplane-system");
        }
        else
        {
            spec.Remove("writeConnectionSecretsToNamespace");
        }

        spec["mode"] = "Pipeline";
        if (composition.IsShorthand)
        {
            foreach (var name in Shorthand.Fields)
            {
                spec.Remove(name);
            }

            spec["pipeline"] = new JsonArray(new JsonObject
            {
                ["step"] = "resources",
                ["functionRef"] = new JsonObject { ["name"] = Composition.FunctionName },
                ["input"] = composition.Steps[0].Input?.DeepClone(),
            });
        }

        return converted;
    }
}
