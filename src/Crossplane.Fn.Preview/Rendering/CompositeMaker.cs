using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Makes the XR of a claim, as Crossplane would. What a cluster would choose at random is made up.</summary>
internal sealed class CompositeMaker(ClaimSource source)
{
    // Leaves room for a hyphen and five characters in a name of 63.
    private const int LongestStem = 57;

    private readonly Document document = source.Document;
    private readonly Claim claim = source.Claim;

    public Resource Make(Resource? observed)
    {
        var body = ValueView.From(new JsonObject
        {
            ["apiVersion"] = document.ApiVersion,
            ["kind"] = source.CompositeKind,
            ["metadata"] = MetadataOf(observed?.Name ?? NameOf(), observed?.Uid ?? UidOf()),
            ["spec"] = SpecOf(),
        });
        var status = observed?.Status ?? (source.IsClaim ? default : ValueView.From(document.Json.Field("status")));
        return new Resource(status.Exists ? body.With("status", status) : body);
    }

    private string NameOf()
    {
        var stem = claim.Name[..Math.Min(claim.Name.Length, LongestStem)].TrimEnd('-', '.');
        return source.IsClaim ? $"{stem}-{Names.Hash(claim.Identity, 6)[..5]}" : document.Name;
    }

    private string UidOf()
    {
        var written = source.IsClaim ? null : document.Json.At("metadata", "uid").AsText();
        return written ?? Guid.Parse(Names.Hash(claim.Identity, 32)).ToString();
    }

    private JsonObject MetadataOf(string name, string uid)
    {
        var own = document.Json.Field("metadata");
        var labels = source.Labels(name);
        foreach (var (label, value) in own.Field("labels").Fields())
        {
            labels.TryAdd(label, value?.DeepClone());
        }

        var metadata = new JsonObject { ["name"] = name, ["uid"] = uid, ["labels"] = labels };
        if (claim.IsNamespacedComposite)
        {
            metadata["namespace"] = claim.Namespace;
        }

        if (own.Field("annotations") is { } annotations)
        {
            metadata["annotations"] = annotations.DeepClone();
        }

        if (source.IsComposedXr)
        {
            metadata["ownerReferences"] = own.Field("ownerReferences")?.DeepClone();
        }

        return metadata;
    }

    private JsonObject SpecOf()
    {
        var spec = source.Spec?.DeepClone() as JsonObject ?? [];
        if (source.IsClaim)
        {
            spec.Remove("writeConnectionSecretToRef");
            spec.Remove("compositeDeletePolicy");
            spec.Remove("resourceRef");
            spec["claimRef"] = new JsonObject
            {
                ["apiVersion"] = document.ApiVersion,
                ["kind"] = document.Kind,
                ["namespace"] = claim.Namespace,
                ["name"] = claim.Name,
            };
        }

        return spec;
    }
}
