using Range = SemanticVersioning.Range;
using Version = SemanticVersioning.Version;

namespace Crossplane.Fn.Blueprints;

/// <summary>Semantic versions, and their ranges as Helm and Flux write them.</summary>
internal static class Versions
{
    public const string RangeAdvice = "is not a version range; write one such as ^1.4, 1.2.x or \">=1.2 <2\"";

    private const int MaxLength = 256;

    public static Version? Parse(string? text) =>
        text is { Length: <= MaxLength } && Version.TryParse(text, out var version) ? version : null;

    // Helm and Flux also join bounds with a comma.
    public static Range? ParseRange(string? text) =>
        text is { Length: > 0 and <= MaxLength } && Range.TryParse(text.Replace(',', ' '), out var range) ? range : null;

    public static bool AreSame(string? left, string? right) => left?.TrimStart('v') == right?.TrimStart('v');

    public static bool Fits(string? version, string? range) =>
        AreSame(version, range) || (Parse(version) is { } parsed && ParseRange(range)?.IsSatisfied(parsed) == true);

    /// <summary>Whether some release before this one could be in the range.</summary>
    public static bool AdmitsEarlier(Range range, Version version) =>
        range.Intersect(new Range($"<{version}")) != new Range("<0.0.0");
}
