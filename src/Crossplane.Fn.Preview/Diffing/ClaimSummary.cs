using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>A claim in one line, such as "PostgreSQL 17, 2 instances, 50Gi, daily backups, Secret shop-db".</summary>
internal static class ClaimSummary
{
    public static string Of(Rendered rendered)
    {
        var secret = rendered.Source.WrittenSecret is { } name ? $"Secret {name}" : null;
        return string.Join(", ", PartsOf(rendered).Append(secret).OfType<string>());
    }

    private static IEnumerable<string?> PartsOf(Rendered rendered)
    {
        if (rendered.Reconcile.Pipeline.Steps.Any(step => step.IsResources))
        {
            return OfResources(rendered);
        }

        return rendered.Source.Claim.Kind == Api.DynadotPoolAllocation ? OfSubdomain(rendered.Source) : OfDatabase(rendered);
    }

    private static IEnumerable<string?> OfResources(Rendered rendered) => rendered.Resources.Values
        .CountBy(resource => Claim.KindOf((KubernetesObject.Asked(resource) ?? resource).Kind))
        .Select(kind => kind.Value == 1 ? kind.Key : $"{kind.Value} × {kind.Key}");

    private static IEnumerable<string?> OfSubdomain(ClaimSource source)
    {
        string? Parameter(string name) =>
            source.Document.SpellingOf($"spec.parameters.{name}") is { Length: > 0 } text ? text : null;

        return
        [
            $"{Parameter("subdomain")}.{Parameter("poolDomain")} at {Parameter("loadBalancerIP")}",
            Parameter("loadBalancerIPv6"),
            Parameter("consoleLoadBalancerIP") is { } console ? $"console at {console}" : null,
        ];
    }

    private static IEnumerable<string?> OfDatabase(Rendered rendered)
    {
        var (spec, status) = (rendered.Source.Spec, rendered.Composite.Status);
        var backend = spec.Field("backend").AsText();
        if (backend == "external")
        {
            var other = spec.At("external", "claimRef", "name").AsText();
            return [other is null ? "An existing database" : $"The database of {other}"];
        }

        var standbys = status["standbyRegions"].Items().Select(region => region.AsText()).ToList();
        return
        [
            backend == "shared" ? "A database on the shared server" : $"PostgreSQL {status["version"].AsInteger()}".TrimEnd(),
            status["distribution"].AsText(),
            InstancesOf(status),
            status["storage"].AsText(),
            standbys.Count > 0 ? $"standby in {string.Join(" and ", standbys)}" : null,
            backend == "cnpg" ? BackupsOf(rendered) : null,
            spec.At("pooler", "enabled").IsTrue() ? "pooler" : null,
            spec.Field("restore") is not null ? "restored from a backup" : null,
            spec.Field("import") is not null ? "imported" : null,
            spec.Field("deletionPolicy").AsText() == "Delete" ? "deleted with the claim" : null,
        ];
    }

    private static string? InstancesOf(ValueView status) => status["instances"].AsText()?.Split('/')[^1] switch
    {
        null => null,
        "1" => "1 instance",
        var count => $"{count} instances",
    };

    private static string BackupsOf(Rendered rendered) =>
        Consequences.Find(rendered.Resources, "ScheduledBackup")?.Spec["schedule"].AsText()?.Split(' ') switch
        {
            null => "no backups",
            [_, var minute, var hour, "*", "*", "*"] when AreSingleValues(minute, hour) => "daily backups",
            [_, var minute, var hour, "*", "*", var day] when AreSingleValues(minute, hour, day) => "weekly backups",
            var fields => $"backups at {string.Join(' ', fields.Skip(1))}",
        };

    private static bool AreSingleValues(params string[] fields) => fields.All(field => field.All(char.IsAsciiLetterOrDigit));
}
