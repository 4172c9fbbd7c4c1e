using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>
/// The Settings can offer something under a name that no claim may write, such as FSN for fsn. That does no harm until a claim
/// asks for it, and is then the fault of the Settings. Each method gives null if the claim can have meant no such name.
/// </summary>
internal static class OfferedNames
{
    private const int MaxRegionLength = 20;

    public static (string Field, string Message)? FaultOfRegion(string asked, PostgresSettings settings) =>
        Spelling.Nearest(asked, Sorted(settings.Regions?.Keys)) is { } code
        && !(DomainName.IsLabel(code) && char.IsAsciiLetter(code[0]) && code.Length <= MaxRegionLength)
            ? Fault($"regions.{code}", $"up to {MaxRegionLength} lower-case letters, digits and inner hyphens, a letter first")
            : null;

    public static (string Field, string Message)? FaultOfDistribution(string asked, PostgresSettings settings) =>
        Spelling.Nearest(asked, Sorted(settings.Distributions?.Keys)) is { } name && !DomainName.IsLabel(name)
            ? Fault($"distributions.{name}", "lower-case letters, digits and inner hyphens")
            : null;

    public static (string Field, string Message)? FaultOfExtension(string asked, IReadOnlyList<string>? offered, string path) =>
        Spelling.Nearest(asked, offered?.OfType<string>() ?? []) is { } name && !SpecRules.IsExtension(name)
            ? Fault($"{path}[{offered!.ToList().IndexOf(name)}]", SpecRules.ExtensionRule)
            : null;

    private static IEnumerable<string> Sorted(IEnumerable<string>? names) => (names ?? []).Order(StringComparer.Ordinal);

    private static (string, string) Fault(string path, string rule) =>
        (SettingsField.Of(path), $"no claim can ask for this name; use {rule}");
}
