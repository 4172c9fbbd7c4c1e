using System.Globalization;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Rules;

/// <summary>What an image's tag says. CloudNativePG has no version field: the tag decides.</summary>
internal static partial class PostgresImage
{
    public static int? MajorOf(string? image) =>
        Tag().Match(image ?? "") is { Success: true } tag
            ? int.Parse(tag.Groups["major"].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    public static string? DebianReleaseOf(string? image) =>
        Release().Match(Tag().Match(image ?? "").Value) is { Success: true } release ? release.Value : null;

    /// <summary>Whether it is CloudNativePG's own standard image, from any registry.</summary>
    public static bool IsStandard(string image) =>
        image.Contains("/cloudnative-pg/postgresql:", StringComparison.Ordinal)
        && Tag().Match(image).Value.Contains("-standard-", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<=^[^@\s]+:)(?<major>[0-9]{1,2})(?![0-9])[\w.-]*(?=(@sha256:[0-9a-f]{64})?\z)")]
    private static partial Regex Tag();

    [GeneratedRegex("bullseye|bookworm|trixie|forky")]
    private static partial Regex Release();
}
