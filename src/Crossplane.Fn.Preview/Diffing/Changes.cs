namespace Crossplane.Fn.Preview.Diffing;

public enum ChangeKind
{
    Created,
    Changed,
    Deleted,
}

/// <summary>A value as one line of JSON; null where the field is absent.</summary>
public sealed record FieldChange(string Path, string? Before, string? After);

/// <param name="Kind">What happens to it.</param>
/// <param name="Title">Its key, kind and name.</param>
/// <param name="Fields">None for a resource that is deleted.</param>
/// <param name="Consequence">What it means for data, a name or a running database.</param>
/// <param name="IsDestructive">Whether that cannot be undone.</param>
public sealed record ResourceChange(
    ChangeKind Kind,
    string Title,
    IReadOnlyList<FieldChange> Fields,
    string? Consequence = null,
    bool IsDestructive = false);

/// <param name="Kind">What happens to it.</param>
/// <param name="Title">Its kind, namespace and name.</param>
/// <param name="Fields">The edits of the claim itself.</param>
/// <param name="Resources">What they, or a change of Settings or Composition, lead to.</param>
/// <param name="Refusals">What the function would not do.</param>
public sealed record ClaimChange(
    ChangeKind Kind,
    string Title,
    IReadOnlyList<FieldChange> Fields,
    IReadOnlyList<ResourceChange> Resources,
    IReadOnlyList<string> Refusals)
{
    public bool IsDestructive => Resources.Any(resource => resource.IsDestructive);
}
