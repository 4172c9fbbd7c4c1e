using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Validation;

/// <summary>Finds claims that would wait for ever for the database of another claim.</summary>
public static class DanglingReferences
{
    private const string Field = "spec.external.claimRef.name";

    /// <summary>The Application whose database a claim is, by the label that <c>blueprint resolve</c> gives it.</summary>
    public static string? ApplicationOf(Document claim) =>
        claim.Json.At("metadata", "labels", "app.kubernetes.io/instance").AsText();

    internal static IEnumerable<Problem> Find(Workspace workspace)
    {
        var databases = workspace.Claims.Concat(workspace.Unfit).Where(source => source.IsDatabase).ToList();

        // A variable may stand for the very name that is sought.
        if (databases.Exists(source => source.Document.Unknowns.Any(IsOfName)))
        {
            return [];
        }

        var byNamespace = databases.ToLookup(source => source.Claim.Namespace);
        return workspace.Claims
            .Where(source => source.IsDatabase && NameSought(source) is { Length: > 0 })
            .Select(source => FaultOf(source, byNamespace[source.Claim.Namespace]))
            .OfType<Problem>();
    }

    private static bool IsOfName(UnknownField unknown) => unknown.Path is "metadata.name" or "metadata.namespace" or Field;

    private static string? NameSought(ClaimSource source) => source.Spec.At("external", "claimRef", "name").AsText();

    private static Problem? FaultOf(ClaimSource source, IEnumerable<ClaimSource> inNamespace)
    {
        var name = NameSought(source);
        var kind = source.Spec.At("external", "claimRef", "kind").AsText() ?? Api.PostgresDatabase;
        var neighbours = inNamespace.Where(other => !other.Placement.IsApartFrom(source.Placement));
        if (neighbours.Any(other => other.Claim.Kind == kind && other.Claim.Name == name))
        {
            return null;
        }

        var ofApplication = neighbours
            .Where(other => ApplicationOf(other.Document) == name && NameSought(other) != name)
            .MinBy(other => other.Claim.Name.Length);
        return ofApplication is { Claim: var meant } && meant.Name != name
            ? source.Document.Error(Field, $"{name} is an Application, and its claim is {meant.Kind} {meant.Name}; "
                + "name that, or run blueprint resolve with --siblings")
            : source.Document.Warning(Field, $"these files have no {kind} {name} in this namespace; "
                + "unless it is applied from elsewhere, this claim never becomes ready");
    }
}
