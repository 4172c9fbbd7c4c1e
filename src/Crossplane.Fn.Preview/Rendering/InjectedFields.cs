using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>The fields that Kubernetes and Crossplane add to an XRD's schema.</summary>
internal static partial class InjectedFields
{
    private static readonly Schema Text = new() { Type = "string" };
    private static readonly Schema TextMap = new() { Type = "object", AdditionalProperties = Text };

    private static readonly Schema Name = Text with
    {
        Pattern = DnsName(),
        Maximum = 253,
        Description = "A name of lower-case letters, digits and inner hyphens or dots.",
    };

    private static readonly Schema Reference = ObjectOf([("name", Name)], "name");
    private static readonly Schema Selector = ObjectOf([("matchLabels", TextMap)], "matchLabels");

    public static readonly (string Name, Schema Schema)[] Selection =
    [
        ("compositionRef", Reference),
        ("compositionSelector", Selector),
        ("compositionRevisionRef", Reference),
        ("compositionRevisionSelector", Selector),
        ("compositionUpdatePolicy", Text with { Choices = ["Automatic", "Manual"] }),
    ];

    private static readonly Schema Metadata = ObjectOf(
    [
        ("name", Name with { Maximum = 63 }),
        ("namespace", Name with { Maximum = 63, Pattern = DnsLabel(), Description = "Use a-z, 0-9 and inner hyphens." }),
        ("labels", TextMap),
        ("annotations", TextMap),
        .. OfAnyType("generateName", "uid", "resourceVersion", "generation", "creationTimestamp", "deletionTimestamp"),
        .. OfAnyType("deletionGracePeriodSeconds", "finalizers", "ownerReferences", "managedFields", "selfLink"),
    ], "name");

    public static (string, Schema)[] OfClaim { get; } =
    [
        .. Selection,
        .. OfAnyType("resourceRef", "publishConnectionDetailsTo"),
        ("compositeDeletePolicy", Text with { Choices = ["Background", "Foreground"] }),
        ("writeConnectionSecretToRef", Reference),
    ];

    public static (string, Schema)[] OfLegacyComposite { get; } =
        [.. Selection, .. OfAnyType("resourceRefs", "claimRef", "writeConnectionSecretToRef", "publishConnectionDetailsTo")];

    public static (string, Schema)[] OfModernComposite { get; } =
        [("crossplane", ObjectOf([.. Selection, .. OfAnyType("resourceRefs")]))];

    public static Schema AddTo(Schema root, (string, Schema)[] specFields)
    {
        var spec = (root.Field("spec") ?? Schema.Anything).WithProperties(ObjectOf(specFields).Properties);
        var whole = ObjectOf(
            [("apiVersion", Text), ("kind", Text), ("metadata", Metadata), ("spec", spec), ("status", Schema.Anything)],
            "metadata",
            "spec");
        return whole with { Description = root.Description, Rules = root.Rules };
    }

    public static Schema AddToStatus(Schema? status) => (status ?? ObjectOf([]))
        .WithProperties(ObjectOf([.. OfAnyType("conditions", "connectionDetails", "claimConditionTypes")]).Properties);

    private static Schema ObjectOf((string Name, Schema Schema)[] fields, params string[] required) =>
        new() { Type = "object", Properties = fields.ToDictionary(), Required = required };

    private static IEnumerable<(string, Schema)> OfAnyType(params string[] names) =>
        names.Select(name => (name, Schema.Anything));

    [GeneratedRegex(@"^[a-z0-9]([a-z0-9-]*[a-z0-9])?(\.[a-z0-9]([a-z0-9-]*[a-z0-9])?)*\z")]
    private static partial Regex DnsName();

    [GeneratedRegex(@"^[a-z0-9]([a-z0-9-]*[a-z0-9])?\z")]
    private static partial Regex DnsLabel();
}
