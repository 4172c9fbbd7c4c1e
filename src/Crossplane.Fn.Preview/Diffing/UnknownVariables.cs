using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>
/// Finds the fields whose change cannot be judged, because they depend on a variable whose value is not known. A variable
/// that nobody touched has the same value on both sides. That is enough, unless a guard would need the value.
/// </summary>
internal static class UnknownVariables
{
    /// <param name="old">The earlier revision.</param>
    /// <param name="before">The claim there; null if it is new.</param>
    /// <param name="now">The later revision.</param>
    /// <param name="after">The claim there.</param>
    public static IEnumerable<Unchecked> Between(Revision old, ClaimSource? before, Revision now, ClaimSource after)
    {
        var unknowns = now.UnknownsOf(after).ToList();

        // A new claim brings its own fields. Those of its Settings are taken to have been there before.
        var earlier = before is null ? unknowns.Where(unknown => unknown.Document != after.Document) : old.UnknownsOf(before);
        var earlierFields = earlier.Select(unknown => unknown.Field).ToList();
        var isNewChild = before is null && after.Parentage is not null;
        if (unknowns.Count + earlierFields.Count == 0 || !now.IsOurs(after) || isNewChild)
        {
            yield break;
        }

        var isEdited = !JsonNode.DeepEquals(before?.Spec, after.Spec);
        foreach (var (document, field) in unknowns)
        {
            var guardsLackIt = isEdited && field.IsLeftOut && document == after.Document;
            if (guardsLackIt || !earlierFields.Contains(field))
            {
                yield return Describe(document, field);
            }
        }

        // A field that is known now may or may not have the value that it had.
        var stillUnknown = unknowns.Select(unknown => unknown.Field.Path).ToHashSet();
        foreach (var (document, field) in earlier.Where(unknown => !stillUnknown.Contains(unknown.Field.Path)))
        {
            // A setting that is gone shows in what is composed. A claim's field falls back to a default, which may be less.
            var holder = document == before?.Document
                ? after.Document
                : now.StepsOf(after).Select(step => step.Source).FirstOrDefault(input => input?.ValueAt(field.Path) is not null);
            if (holder is not null)
            {
                yield return Describe(holder, field);
            }
        }
    }

    private static Unchecked Describe(Document document, UnknownField field) =>
        new(document.Locate(field.Path), $"{field.Path} depends on {field.Source}, whose value these files do not tell");
}
