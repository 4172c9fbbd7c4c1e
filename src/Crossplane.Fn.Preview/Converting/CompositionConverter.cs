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

    public static JsonObject Convert(Composition composition, Flavour flavour)
    {
        var converted = composition.Document.Json.DeepClone().AsObject();
        var spec = converted["spec"]!.AsObject();
        if (BuiltIn.ClaimKindOf(composition.TypeVersion, composition.TypeKind) is { } claimKind)
        {
            spec["compositeTypeRef"]!["kind"] = BuiltIn.DefinitionOf(claimKind, flavour).CompositeKind;
        }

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
            Array.ForEach(Shorthand.Fields, name => spec.Remove(name));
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
