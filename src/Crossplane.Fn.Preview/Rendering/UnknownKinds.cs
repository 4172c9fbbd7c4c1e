using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>Objects that were meant for us, but whose kind or group is misspelt, so that they would be passed over.</summary>
internal static class UnknownKinds
{
    private const string InputGroup = "fn." + Api.Group;

    private static readonly string[] InputKinds = [Api.Settings, Api.Resources];
    private static readonly string[] CrossplaneKinds = [CrossplaneApi.Composition, CrossplaneApi.Xrd];

    // OpenOva defines these in our group. Their XRDs are often in a chart, or in another repository.
    private static readonly string[] OpenOvaKinds =
    [
        "CloudAdoption", "ClusterClaim", "HetznerFirewall", "HetznerLoadBalancer", "HetznerNetwork", "HetznerServer",
        "LoadBalancerClaim", "NodeActionClaim", "NodePoolClaim", "PeeringClaim", "RegionClaim", "UserAccess",
    ];

    public static bool SeemsSettings(Document document) => document.Group == InputGroup || document.Kind == Api.Settings;

    /// <summary>For a document that is no claim: null unless it should have been one, or what one depends on.</summary>
    public static Problem? FaultOf(Document document)
    {
        var (group, kind) = (document.ApiVersion.Split('/')[0], document.Kind);
        return group switch
        {
            _ when kind == Api.Settings && document.ApiVersion != Api.InputVersion && IsNear(group, Api.Group, InputGroup) =>
                document.Error("apiVersion", $"must be {Api.InputVersion}"),
            _ when BuiltIn.Kinds.Contains(kind) && (group.Length == 0 || IsNear(group, Api.Group)) =>
                document.Error("apiVersion", $"must be {Api.Version}"),
            Api.Group when !OpenOvaKinds.Contains(Claim.KindOf(kind)) => Unknown(document, [.. BuiltIn.Kinds]),
            InputGroup when !InputKinds.Contains(kind) => Unknown(document, InputKinds),
            FluxKustomization.Group when kind != "Kustomization" => Unknown(document, ["Kustomization"]),
            CrossplaneApi.Group when !CrossplaneKinds.Contains(kind) && Spelling.Nearest(kind, CrossplaneKinds) is not null =>
                Unknown(document, CrossplaneKinds),
            not CrossplaneApi.Group when CrossplaneKinds.Contains(kind) && IsNear(group, CrossplaneApi.Group) =>
                document.Error("apiVersion", $"must be {CrossplaneApi.Group}/v1"),
            _ => null,
        };
    }

    private static bool IsNear(string group, params string[] known) => Spelling.Nearest(group, known) is not null;

    private static Problem Unknown(Document document, string[] kinds)
    {
        if (document.Kind.Length == 0)
        {
            return document.Error("kind", $"is missing; the kinds are {string.Join(", ", kinds)}");
        }

        var nearest = Spelling.Nearest(document.Kind, kinds)
            ?? kinds.MaxBy(kind => kind.AsSpan().CommonPrefixLength(document.Kind));
        var ownKind = document.Group == Api.Group ? " For a kind of your own, give its XRD too." : "";
        return document.Error("kind", $"is not a known kind; did you mean {nearest}?{ownKind}");
    }
}
