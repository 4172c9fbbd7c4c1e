using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

public enum ChangeKind
{
    Created,
    Changed,
    Deleted,

    /// <summary>It leaves the repository and stays in the cluster.</summary>
    Orphaned,
}

/// <summary>From the worst to the mildest.</summary>
public enum DangerKind
{
    /// <summary>Data or a name is lost, or an application loses sight of its data.</summary>
    Destructive,

    /// <summary>The function would not do it.</summary>
    Refused,

    Warning,
}

/// <summary>What a reviewer must know of a change, in the claim's words.</summary>
public sealed record Danger(DangerKind Kind, string Text)
{
    /// <summary>Without the problem's subject, since a danger is shown under its claim's name.</summary>
    public static Danger OfRefusal(Problem problem) =>
        new(DangerKind.Refused, $"REFUSED {(problem with { Subject = null }).Text}");
}

/// <summary>A value as one line of JSON; null where the field is absent.</summary>
public sealed record FieldChange(string Path, string? Before, string? After)
{
    /// <summary>Stands for a Secret's value.</summary>
    public const string Hidden = "(secret)";
}

/// <param name="Kind">What happens to it.</param>
/// <param name="Key">Its key in the Composition.</param>
/// <param name="Title">Its key, kind and name.</param>
/// <param name="Fields">None for a resource that is deleted.</param>
public sealed record ResourceChange(ChangeKind Kind, string Key, string Title, IReadOnlyList<FieldChange> Fields);

/// <param name="Kind">What happens to it.</param>
/// <param name="Source">The claim; the old one if it is gone.</param>
public sealed record ClaimChange(ChangeKind Kind, ClaimSource Source)
{
    /// <summary>What a new claim is, or what becomes of one that is gone.</summary>
    public string? Summary { get; init; }

    /// <summary>The edits of the claim itself.</summary>
    public IReadOnlyList<FieldChange> Fields { get; init; } = [];

    /// <summary>What they, or a change of Settings or Composition, lead to.</summary>
    public IReadOnlyList<ResourceChange> Resources { get; init; } = [];

    public IReadOnlyList<Danger> Dangers { get; init; } = [];

    public bool IsDestructive => Dangers.Any(danger => danger.Kind == DangerKind.Destructive);

    internal bool IsEmpty => Kind == ChangeKind.Changed && Fields.Count + Resources.Count + Dangers.Count == 0;
}

/// <summary>A change that may hold or affect a claim, and could not be evaluated.</summary>
public sealed record Unchecked(Location Location, string Reason);

/// <param name="Changes">By claim.</param>
/// <param name="Unchecked">What the changes may lack.</param>
/// <param name="Problems">The errors of the new revision, and the warnings that the old one did not have.</param>
/// <param name="IsCompared">False if errors kept the revisions from being compared at all.</param>
public sealed record Plan(
    IReadOnlyList<ClaimChange> Changes,
    IReadOnlyList<Unchecked> Unchecked,
    IReadOnlyList<Problem> Problems,
    bool IsCompared);
