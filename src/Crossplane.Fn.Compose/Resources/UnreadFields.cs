using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Warns of the fields that a claim sets and its Composition never reads.</summary>
internal static class UnreadFields
{
    // Crossplane reads these, and the function reads deletionPolicy by itself.
    private static readonly string[] Machinery =
    [
        "claimRef", "compositionRef", "compositionSelector", "compositionRevisionRef", "compositionRevisionSelector",
        "compositionUpdatePolicy", "crossplane", "resourceRefs", "environmentConfigRefs", "publishConnectionDetailsTo",
        "writeConnectionSecretToRef", "deletionPolicy",
    ];

    public static void Remark(Draft draft, IReadOnlyList<PathRead> reads)
    {
        var spec = draft.Request.Composite.Spec;
        var paths = reads.Where(read => read.Root == "spec").Select(read => read.Steps).ToList();
        var asked = draft.IsOurs && Api.IsDatabase(draft.Claim.Kind)
            ? draft.Read(spec, "spec", PostgresJson.Default.PostgresSpec)?.OptionsInUse() ?? []
            : spec.Fields().Select(field => field.Key);
        var unread = asked.Except(Machinery).SelectMany(name => In(spec[name], ["spec", name], paths));
        foreach (var field in unread.Order(StringComparer.Ordinal))
        {
            draft.Remark(field, "is set, but the Composition's resources do not read it");
        }
    }

    private static IEnumerable<string> In(ValueView value, string[] path, List<IReadOnlyList<string>> reads)
    {
        var related = reads.FindAll(read => read.Zip(path).All(steps => steps.First == steps.Second));
        if (related.Count == 0)
        {
            return [string.Join('.', path)];
        }

        return related.Exists(read => read.Count <= path.Length)
            ? []
            : value.Fields().SelectMany(field => In(field.Value, [.. path, field.Key], related));
    }
}
