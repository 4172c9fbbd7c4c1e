using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>
/// Finds the claims that take the place of others. A database belongs to a claim's namespace and name, so after a rename
/// the application goes on with an empty one, also where the old one is retained.
/// </summary>
internal sealed class Successions
{
    private const int MostComparedInFile = 100;

    private readonly Revision old;
    private readonly Revision now;
    private readonly Matching matching;
    private readonly ILookup<(string?, string?), ClaimSource> bySecret;
    private readonly ILookup<string, ClaimSource> goneByName;
    private readonly ILookup<string, ClaimSource> goneByFile;

    public Successions(Revision old, Revision now, Matching matching, IReadOnlyList<Match<ClaimSource>> matches)
    {
        (this.old, this.now, this.matching) = (old, now, matching);
        var leaving = matches.Where(IsLeaving).ToList();
        var gone = leaving.Where(match => match.Now is null).Select(match => match.Old!).ToList();
        bySecret = leaving.Select(match => match.Old!).Where(source => source.WrittenSecret is not null)
            .ToLookup(source => (source.Claim.Namespace, source.WrittenSecret));
        goneByName = gone.ToLookup(source => source.Claim.Name);
        goneByFile = gone.ToLookup(old.FileOf);
    }

    /// <param name="rendered">A new claim, or one that writes another Secret than before.</param>
    /// <param name="isNew">Which of the two.</param>
    public Danger? DangerOf(Rendered rendered, bool isNew)
    {
        var source = rendered.Source;
        var writer = bySecret[(source.Claim.Namespace, source.WrittenSecret)].FirstOrDefault(other => IsNear(other, source));
        var predecessor = writer ?? (isNew ? GoneLookalikeOf(source) : null);
        if (!source.IsDatabase || predecessor is null || old.RenderOf(predecessor) is null)
        {
            return null;
        }

        var what = writer is null
            ? $"takes the place of {predecessor} with"
            : $"Secret {source.WrittenSecret}, which was that of {predecessor}, now points at";
        var makesDatabase = isNew && Consequences.HasData(rendered.Resources);
        if (!makesDatabase)
        {
            var isOnlyRenamed = isNew && JsonNode.DeepEquals(predecessor.Spec, source.Spec);
            return isOnlyRenamed ? null : new Danger(DangerKind.Warning, $"{what} this database");
        }

        return (source.Spec.Field("restore") ?? source.Spec.Field("import")) is null
            ? new Danger(DangerKind.Destructive, $"{what} A NEW, EMPTY DATABASE; keep the old name, or add restore or import")
            : new Danger(DangerKind.Warning, $"{what} a copy, which lacks whatever is written after it is taken");
    }

    /// <summary>Whether it is a database that is gone, or that no longer writes the Secret that it wrote.</summary>
    private static bool IsLeaving(Match<ClaimSource> match) =>
        match.Old is { IsDatabase: true } before && (match.Now is null || match.Now.WrittenSecret != before.WrittenSecret);

    private bool IsNear(ClaimSource before, ClaimSource after) =>
        matching.CompareClusters(before.Placement, after.Placement) != Sameness.Different;

    private ClaimSource? GoneLookalikeOf(ClaimSource source)
    {
        var inSameFile = goneByFile[now.FileOf(source)].Take(MostComparedInFile).Where(other => Resembles(other, source));
        return goneByName[source.Claim.Name].Concat(inSameFile).FirstOrDefault(other => IsNear(other, source));
    }

    private static bool Resembles(ClaimSource before, ClaimSource after) =>
        before.Document.Location.Line == after.Document.Location.Line
        || before.Claim.Name.Contains(after.Claim.Name, StringComparison.Ordinal)
        || after.Claim.Name.Contains(before.Claim.Name, StringComparison.Ordinal);
}
