using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Objects from which a controller makes claims, or Flux Kustomizations and Applications, in the cluster.</summary>
internal static partial class Carriers
{
    public static bool Embeds(Document document, ParsedFile file) => file.MentionsOurGroup && Embeds(document);

    /// <summary>Whether there is a claim inside, as an object or as text. A mere reference to one does not count.</summary>
    public static bool Embeds(Document document) => !IsEvaluated(document) && HasClaim(document.Root);

    public static bool HasClaim(YamlValue value) => value.Descendants().Any(inner => inner switch
    {
        YamlMap map => map.Fields.Any(field => field.Name is "metadata" or "spec") && new Document(map).Group == Api.Group,
        YamlScalar scalar => ClaimAsText().IsMatch(scalar.Text),
        _ => false,
    });

    /// <summary>An ApplicationSet of folders, or a ResourceSet of Flux Kustomizations.</summary>
    public static bool MakesDeliverers(Document document) => document.Kind switch
    {
        "ApplicationSet" => document.Json.At("spec", "template").Walk()
            .Any(found => found.Path.EndsWith(".path", StringComparison.Ordinal)),
        "ResourceSet" => document.Root.Descendants().OfType<YamlScalar>()
            .Any(scalar => scalar.Text.Contains($"{FluxKustomization.Group}/v", StringComparison.Ordinal)),
        _ => false,
    };

    /// <summary>Null for an object that is no carrier.</summary>
    public static Unevaluated? Of(Document document, string place, bool hasClaims)
    {
        var holdsClaim = Embeds(document);
        if (!holdsClaim && document.Kind == "Composition")
        {
            return OfOtherSteps(document, place);
        }

        var isSteering = hasClaims && (MakesDeliverers(document) || document.Kind == "ResourceSetInputProvider");
        if (!holdsClaim && !isSteering)
        {
            return null;
        }

        var what = document.Kind.Length > 0 ? $"{document.Kind} {document.Name}" : "this file";
        var reason = holdsClaim
            ? $"{what} has a claim inside, which only another program turns into an object"
            : $"{what} decides in the cluster which folders are applied";
        var content = document.Json.Where(part => part.Key != "metadata").Select(part => part.Value);
        return new Unevaluated($"{place} {document.Namespace} {what}", document.Location, reason, Fingerprints.Of(content))
        {
            HoldsOurs = holdsClaim,
            MattersWhenAdded = holdsClaim,
        };
    }

    // A later step of another function can change whatever ours composed.
    private static Unevaluated? OfOtherSteps(Document composition, string place)
    {
        var steps = composition.Json.At("spec", "pipeline").Items().ToList();
        if (!steps.Exists(ComposeStep.IsOne))
        {
            return null;
        }

        var others = Fingerprints.Of(steps.Where(step => !ComposeStep.IsOne(step)));
        var reason = $"steps of Composition {composition.Name} call other functions, which are not run here";
        return new Unevaluated($"{place} steps {composition.Name}", composition.Locate("spec.pipeline"), reason, others)
        {
            MattersWhenAdded = false,
            MattersWhenRemoved = false,
        };
    }

    private static bool IsEvaluated(Document document) =>
        document.Group.EndsWith(Api.Group, StringComparison.Ordinal)
        || Deliverer.IsOne(document)
        || document.Kind is "CompositeResourceDefinition" or "CustomResourceDefinition"
        || (document.Kind == "Composition" && IsRenderedHere(document.Json.Field("spec")));

    // A Composition's claims show when it is rendered, unless another function or a patch makes them.
    private static bool IsRenderedHere(JsonNode? spec) =>
        spec.Field("pipeline").Items().All(step => step.Field("input") is null || ComposeStep.IsOne(step))
        && spec.Field("resources").Items().All(resource => resource.Field("patches") is null);

    [GeneratedRegex("""apiVersion"?\s*:\s*["']?compose\.openova\.io/""")]
    private static partial Regex ClaimAsText();
}
