using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Repositories;

/// <summary>Objects from which a controller makes claims, or Flux Kustomizations and Applications, in the cluster.</summary>
/// <param name="ownKinds">The user's kinds that function-compose composes.</param>
internal sealed partial class Carriers(IReadOnlySet<string> ownKinds)
{
    public bool Embeds(Document document, ParsedFile file) =>
        (file.MentionsOurGroup || ownKinds.Any(file.Mentions)) && Embeds(document);

    /// <summary>Whether there is a claim inside, as an object or as text. A mere reference to one does not count.</summary>
    public bool Embeds(Document document) =>
        !IsEvaluated(document) && (HasBuiltInClaim(document.Root) || (ownKinds.Count > 0 && HasKind(document.Root, ownKinds)));

    /// <summary>For a template that is no YAML.</summary>
    public bool HasClaim(string text) => GroupAsText().IsMatch(text) || KindsIn(text).Any(IsClaimKind);

    public static bool HasBuiltInClaim(YamlValue value) => value.Descendants().Any(inner => inner switch
    {
        YamlMap map => IsObject(map) && new Document(map).Group == Api.Group,
        YamlScalar scalar => GroupAsText().IsMatch(scalar.Text),
        _ => false,
    });

    /// <summary>Whether a template makes what claims depend on: Namespaces, Flux Kustomizations or Applications.</summary>
    public static bool HasFoundation(string text) =>
        KindsIn(text).Any(kind => kind is "Namespace" or "Application" or "ApplicationSet")
        || text.Contains($"{FluxKustomization.Group}/v", StringComparison.Ordinal);

    /// <summary>An ApplicationSet of folders, or a ResourceSet of Flux Kustomizations.</summary>
    public static bool MakesDeliverers(Document document) => document.Kind switch
    {
        "ApplicationSet" => document.Json.At("spec", "template").Walk()
            .Any(found => found.Path.EndsWith(".path", StringComparison.Ordinal)),
        "ResourceSet" => document.Root.Descendants().OfType<YamlScalar>()
            .Any(scalar => scalar.Text.Contains($"{FluxKustomization.Group}/v", StringComparison.Ordinal)),
        _ => false,
    };

    /// <summary>Whether it decides in the cluster what is applied, or makes a Namespace there.</summary>
    public static bool Steers(Document document) => MakesDeliverers(document) || document.Kind switch
    {
        "ResourceSet" => HasKind(document.Root, new HashSet<string> { "Namespace" }),
        "ResourceSetInputProvider" => true,
        _ => SyncOf(document) is not null,
    };

    /// <summary>Null for an object that is no carrier.</summary>
    public Unevaluated? Of(Document document, string place, bool hasClaims)
    {
        var holdsClaim = Embeds(document);
        if (!holdsClaim && document.Kind == CrossplaneApi.Composition)
        {
            return OfOtherSteps(document, place);
        }

        var isSteering = hasClaims && Steers(document);
        if (!holdsClaim && !isSteering)
        {
            return null;
        }

        var what = document.Kind.Length > 0 ? $"{document.Kind} {document.Name}" : "this file";
        var reason = holdsClaim
            ? $"{what} has a claim inside, which only another program turns into an object"
            : $"{what} decides in the cluster what is applied";
        var content = (holdsClaim ? null : SyncOf(document)) ?? document.Json;
        return new Unevaluated($"{place} {document.Namespace} {what}", document.Location, reason, FingerprintOf(content))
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

    /// <summary>What the Flux Operator is told to apply, directly or through its chart.</summary>
    private static JsonNode? SyncOf(Document document) => document.Kind switch
    {
        "FluxInstance" => document.Json.At("spec", "sync"),
        "HelmRelease" => document.Json.At("spec", "values", "instance", "sync"),
        _ => null,
    };

    private static string FingerprintOf(JsonNode content) => Fingerprints.OfFields(
        from found in content.Walk()
        where found.Value is JsonValue && !found.Path.StartsWith("metadata.", StringComparison.Ordinal)
        where found.Value.FieldName() is not ("interval" or "retryInterval" or "timeout")
        select KeyValuePair.Create(found.Path, (JsonNode?)found.Value));

    private static bool IsObject(YamlMap map) => map.Fields.Any(field => field.Name is "metadata" or "spec");

    private static bool HasKind(YamlValue value, IReadOnlySet<string> kinds) => value.Descendants().Any(inner => inner switch
    {
        YamlMap map => IsObject(map) && kinds.Contains(new Document(map).Kind),
        YamlScalar scalar => KindsIn(scalar.Text).Any(kinds.Contains),
        _ => false,
    });

    private static IEnumerable<string> KindsIn(string text) => KindAsText().Matches(text).Select(match => match.Groups[1].Value);

    private bool IsClaimKind(string kind) => ownKinds.Contains(kind) || Api.IsBuiltIn(Claim.KindOf(kind));

    private bool IsEvaluated(Document document) =>
        document.Group.EndsWith(Api.Group, StringComparison.Ordinal)
        || ownKinds.Contains(document.Kind)
        || Deliverer.IsOne(document)
        || document.Kind is CrossplaneApi.Xrd or "CustomResourceDefinition"
        || (document.Kind == CrossplaneApi.Composition && IsRenderedHere(document.Json.Field("spec")));

    // A Composition's claims show when it is rendered, unless another function or a patch makes them.
    private static bool IsRenderedHere(JsonNode? spec) =>
        spec.Field("pipeline").Items().All(step => step.Field("input") is null || ComposeStep.IsOne(step))
        && spec.Field("resources").Items().All(resource => resource.Field("patches") is null);

    [GeneratedRegex("""apiVersion"?\s*:\s*["']?compose\.openova\.io/""")]
    private static partial Regex GroupAsText();

    // At the start of a line, as an object has it and a reference has not.
    [GeneratedRegex("""^kind:\s*["']?(\w+)""", RegexOptions.Multiline)]
    private static partial Regex KindAsText();
}
