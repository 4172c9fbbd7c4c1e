using System.Buffers.Text;
using System.Text;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The objects that are taken to exist already, indexed so that many claims take linear time.</summary>
public sealed class ObservedObjects
{
    public const string KeyAnnotation = "crossplane.io/composition-resource-name";

    private readonly IReadOnlyList<Resource> objects;
    private readonly ILookup<string?, Resource> byOwner;
    private readonly ILookup<string, Resource> byName;

    public ObservedObjects(IReadOnlyList<Resource> objects)
    {
        this.objects = objects;
        byOwner = objects.ToLookup(OwnerName);
        byName = objects.ToLookup(found => found.Name);
    }

    public static ObservedObjects Empty { get; } = new([]);

    public static ObservedObjects Read(IEnumerable<Document> documents, ICollection<Problem> problems)
    {
        var objects = new List<Resource>();
        foreach (var document in documents)
        {
            try
            {
                objects.Add(Resource.From(document.Json));
            }
            catch (FieldException error)
            {
                problems.Add(document.Error("", error.Problem));
            }
        }

        return new ObservedObjects(objects);
    }

    public Resource? CompositeOf(ClaimSource source) => LabelledFor(source).FirstOrDefault(found =>
        found.Kind == source.CompositeKind && (source.IsComposedXr ? Claim.AtHome(found) : Claim.Of(found)) == source.Claim);

    /// <summary>The composed resources of a claim by key. For a lone claim, those that name no owner count too.</summary>
    public Dictionary<string, Resource> ComposedFor(ClaimSource source, bool isAlone)
    {
        var composed = new Dictionary<string, Resource>();
        var owned = LabelledFor(source).Where(found => BelongsTo(found, source));
        foreach (var found in isAlone ? owned.Concat(byOwner[null]) : owned)
        {
            if (found.Annotation(KeyAnnotation) is { } key)
            {
                composed[key] = found with { ConnectionDetails = DetailsOf(found) };
            }
        }

        return composed;
    }

    public IReadOnlyList<Resource> Select(ResourceSelector selector) => [.. CandidatesFor(selector).Where(selector.Matches)];

    internal static Dictionary<string, ReadOnlyMemory<byte>> DataOf(Resource secret)
    {
        var data = new Dictionary<string, ReadOnlyMemory<byte>>();
        foreach (var (key, value) in secret.Body["data"].Fields())
        {
            data[key] = Base64.IsValid(value.AsText()) ? Convert.FromBase64String(value.AsText() ?? "") : default;
        }

        foreach (var (key, value) in secret.Body["stringData"].Fields())
        {
            data[key] = Encoding.UTF8.GetBytes(value.AsText() ?? "");
        }

        return data;
    }

    private static string? OwnerName(Resource found) =>
        found.Label("crossplane.io/claim-name") ?? found.Label("crossplane.io/composite");

    private static bool BelongsTo(Resource found, ClaimSource source)
    {
        var controller = found.Metadata["ownerReferences"].Items()
            .FirstOrDefault(owner => owner["controller"].AsBoolean() == true);
        return (found.Label("crossplane.io/claim-namespace") ?? found.Namespace) == source.Claim.Namespace
            && (controller["kind"].AsText() ?? source.CompositeKind) == source.CompositeKind
            && (!source.IsComposedXr || controller["name"].AsText() == source.Claim.Name);
    }

    private IEnumerable<Resource> CandidatesFor(ResourceSelector selector)
    {
        if (selector.Name is { } name)
        {
            return byName[name];
        }

        return selector.Labels?.GetValueOrDefault("crossplane.io/claim-name") is { } owner ? byOwner[owner] : objects;
    }

    private IEnumerable<Resource> LabelledFor(ClaimSource source) =>
        source.IsComposedXr ? LabelledFor(source.Parent!) : byOwner[source.Claim.Name];

    private Dictionary<string, ReadOnlyMemory<byte>> DetailsOf(Resource found)
    {
        var reference = found.Spec["writeConnectionSecretToRef"];
        var inNamespace = reference["namespace"].AsText() ?? found.Namespace;
        var secret = byName[reference["name"].AsText() ?? ""]
            .LastOrDefault(named => named is { ApiVersion: "v1", Kind: "Secret" } && named.Namespace == inNamespace);
        return DataOf(secret ?? Resource.Empty);
    }
}
