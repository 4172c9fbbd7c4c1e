using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Core;

internal static partial class MetadataRules
{
    public const string NotALabel = "is not a Kubernetes label: use up to 63 letters, digits and inner -, _ or .";

    /// <summary>Whether it can name a label or an annotation.</summary>
    public static bool IsKey(string name) => LabelName().IsMatch(name);

    public static bool IsLabel(string name, string? value) => value is not null && IsKey(name) && LabelValue().IsMatch(value);

    [GeneratedRegex(@"^([a-z0-9][a-z0-9.-]{0,252}/)?[A-Za-z0-9]([A-Za-z0-9_.-]{0,61}[A-Za-z0-9])?\z")]
    private static partial Regex LabelName();

    [GeneratedRegex(@"^([A-Za-z0-9]([A-Za-z0-9_.-]{0,61}[A-Za-z0-9])?)?\z")]
    private static partial Regex LabelValue();
}
