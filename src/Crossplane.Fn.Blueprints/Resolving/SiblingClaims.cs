using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Validation;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>Turns a config's <c>ref</c>, which names a sibling Application or a claim, into a <c>claimRef</c>.</summary>
internal sealed class SiblingClaims(Document manifest, Application application, ICollection<Problem> problems)
{
    /// <summary>Null, with an error, if the siblings' files do not settle which claim is meant.</summary>
    public JsonObject? ReferenceTo(string name, string configField, Dependency dependency)
    {
        var suffix = DatabaseClaims.SuffixOf(dependency);
        if (application.Siblings is not { } path)
        {
            // Configs that name a claim are in use, and a guess could point them at another database.
            if (!name.EndsWith(suffix, StringComparison.Ordinal))
            {
                problems.Add(manifest.Warning(dependency.Field, $"{configField} is taken to name the claim {name}; "
                    + "if it names an Application, give --siblings the folder with that Application's claim"));
            }

            return new JsonObject { ["name"] = name };
        }

        var found = Matches(Read(path), name, name + suffix);
        if (found is [var only])
        {
            var kind = only.Kind == Api.PostgresDatabase ? null : only.Kind;
            return JsonTree.WithoutNulls(new JsonObject { ["name"] = only.Name, ["kind"] = kind });
        }

        var place = application.Namespace is null ? path : $"{path} for the namespace {application.Namespace}";
        problems.Add(manifest.Error(dependency.Field, found.Count == 0
            ? $"{configField} is {name}, but no Application with a database, and no claim, has that name in {place}"
            : $"{configField} is {name}, which has the claims {string.Join(", ", found.Select(claim => claim.Name))}; name one"));
        return null;
    }

    // A claim of that very name comes first, so that --siblings never moves a reference that works.
    private static List<Document> Matches(List<Document> claims, string name, string underSameAlias)
    {
        var ofApplication = claims.FindAll(claim => DanglingReferences.ApplicationOf(claim) == name);
        List<Document>[] ranks =
        [
            [.. claims.Where(claim => claim.Name == name).OrderBy(claim => claim.Kind != Api.PostgresDatabase).Take(1)],
            ofApplication.FindAll(claim => claim.Name == underSameAlias),
            ofApplication,
        ];
        return Array.Find(ranks, rank => rank.Count > 0) ?? [];
    }

    // The folder may hold Helm templates and the like, whose faults are not this Application's.
    private List<Document> Read(string path) =>
    [
        .. (File.Exists(path) ? [path] : Paths.ManifestsUnder(path))
            .SelectMany(file => YamlReader.Read(TextFile.Read(file), []))
            .Where(document => document is { ApiVersion: Api.Version, Kind: Api.PostgresDatabase or Api.PostgresqlInstance })
            .Where(claim => claim.Namespace is null || application.Namespace is null || claim.Namespace == application.Namespace)
            .DistinctBy(claim => (claim.Kind, claim.Name)),
    ];
}
