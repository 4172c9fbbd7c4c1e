using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>The variables of one Flux Kustomization: those in its <c>postBuild</c>, and in the objects named there.</summary>
internal sealed class FluxVariables(Document kustomization)
{
    private readonly Dictionary<string, Variable?> known = [];

    /// <summary>The ConfigMaps and Secrets that it takes variables from.</summary>
    public IEnumerable<FluxReference> Sources =>
        Spec.Field("substituteFrom").Items().Select(source => FluxSources.ReferenceIn(source, kustomization.Namespace));

    /// <summary>False if Flux leaves every <c>${…}</c> as it is.</summary>
    public bool AreSubstituted =>
        Spec.Field("substitute").Fields().Any() || Sources.Any() || Spec.Field("substituteStrategy").AsText() == "Always";

    private JsonNode? Spec => kustomization.Json.At("spec", "postBuild");

    /// <summary>Null for a variable that is certainly not set.</summary>
    public Variable? Named(string name, ClusterObjects cluster) =>
        known.TryGetValue(name, out var variable) ? variable : known[name] = Find(name, cluster);

    /// <summary>The sources out of sight that could overrule a value that is taken to be known.</summary>
    public IEnumerable<string> UnseenAfterKnown(ClusterObjects cluster) => Sources
        .SkipWhile(source => cluster.Find(source) is null)
        .Where(source => cluster.Find(source) is null)
        .Select(source => source.Name);

    // The inline ones have the last word, and a later ConfigMap or Secret overrules an earlier one.
    private Variable? Find(string name, ClusterObjects cluster) =>
        InField(kustomization, $"spec.postBuild.substitute.{name}")
        ?? Sources.Reverse().Select(source => InSource(source, name, cluster)).FirstOrDefault(found => found is not null)
        ?? InUnseenSources(name, cluster);

    private static Variable? InSource(FluxReference source, string name, ClusterObjects cluster) => cluster.Find(source) switch
    {
        null => null,
        var holder when source.Kind == "Secret" || holder.ValueAt("sops") is not null => Concealed(holder, name),
        var holder => InField(holder, $"data.{name}"),
    };

    // A source that the cluster is not known to have may set any variable, and any namesake in the repository may be it.
    private Variable? InUnseenSources(string name, ClusterObjects cluster)
    {
        var fingerprints = new List<string>();
        foreach (var source in Sources.Where(source => cluster.Find(source) is null))
        {
            var candidates = cluster.Written(source).Select(namesake => Concealed(namesake, name)?.Fingerprint);
            fingerprints.Add(string.Join(' ', candidates.Prepend(source.Name)));
        }

        return fingerprints.Count == 0
            ? null
            : new Variable(null, Fingerprint: string.Join('\n', fingerprints.Concat(cluster.Provisioned.Value[name])));
    }

    // A Secret's value stays unknown even where it can be read, so that no plan prints it.
    private static Variable? Concealed(Document holder, string name)
    {
        var text = holder.SpellingOf($"stringData.{name}") ?? holder.SpellingOf($"data.{name}");
        return text is null ? null : new Variable(null, Fingerprint: Names.Hash(text, 32));
    }

    private static Variable? InField(Document holder, string field)
    {
        if (holder.Unknowns.FirstOrDefault(unknown => unknown.Path == field) is { } open)
        {
            return new Variable(null, Fingerprint: open.Fingerprint);
        }

        return holder.SpellingOf(field) is { } text ? new Variable(text.Replace("\n", ""), holder.Locate(field)) : null;
    }
}
