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
    private readonly Revision old;
    private readonly Revision now;
    private readonly Matching matching;
    private readonly ILookup<(string?, string?), ClaimSource> bySecret;
    private readonly ILookup<string, ClaimSource> goneByName;
    private readonly ILookup<string, ClaimSource> goneByFile;

    public Successions(Revision old, Revision now, Matching matching, IReadOnlyList<Match<ClaimSource>> matches)
    {
        (this.old, this.now, this.matching) = (old, now, matching);
        var leaving = matches.Where(match => match.Old is { IsDatabase: true } before && before.WrittenSecret != match.Now?.WrittenSecret || match is { Old.IsDatabase: true, Now: null }).ToList();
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
        bool IsNear(ClaimSource other) => matching.IsSameCluster(other.Placement, source.Placement) != false;
        var writer = bySecret[(source.Claim.Namespace, source.WrittenSecret)].FirstOrDefault(IsNear);
        var predecessor = writer ?? (!isNew ? null
            : goneByName[source.Claim.Name].Concat(goneByFile[now.FileOf(source)].Take(100).Where(other => Resembles(other, source))).FirstOrDefault(IsNear));
        if (!source.IsDatabase || predecessor is null || old.RenderOf(predecessor) is null)
        {
            return null;
        }

        var what = writer is null ? $"takes the place of {predecessor} with" : $"Secret {source.WrittenSecret}, which was that of {predecessor}, now points at";
        if (!isNew || !Consequences.HasData(rendered.Resources))
        {
            return isNew && JsonNode.DeepEquals(predecessor.Spec, source.Spec) ? null : new Danger(DangerKind.Warning, $"{what} this database");
        }

        return (source.Spec.Field("restore") ?? source.Spec.Field("import")) is null
            ? new Danger(DangerKind.Destructive, $"{what} A NEW, EMPTY DATABASE; keep the old name, or add restore or import")
            : new Danger(DangerKind.Warning, $"{what} a copy, which lacks whatever is written after it is taken");
    }

    private static bool Resembles(ClaimSource before, ClaimSource after) =>
        before.Document.Location.Line == after.Document.Location.Line
        || before.Claim.Name.Contains(after.Claim.Name, StringComparison.Ordinal)
        || after.Claim.Name.Contains(before.Claim.Name, StringComparison.Ordinal);
}
