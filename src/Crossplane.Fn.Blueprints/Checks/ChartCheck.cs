using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Blueprints.Charts;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>A Helm chart, in a folder or packaged, with its Blueprint where that is known.</summary>
internal sealed partial class ChartCheck(Chart chart, Blueprint? blueprint, ICollection<Problem> problems)
{
    public static void Run(string path, Blueprint? blueprint, ICollection<Problem> problems)
    {
        if (Chart.Read(path, problems) is { } chart)
        {
            new ChartCheck(chart, blueprint, problems).Run();
        }
    }

    private void Run()
    {
        var values = chart.ReadValues(problems);
        CheckIdentity();
        new UmbrellaCheck(chart, problems).Run(values);
        CheckUpstreamDefaults(values);
        if (values is not null)
        {
            problems.AddRange([.. Observability.SwitchedOn(values, values.Json), .. Secrets.In(values, values.Json)]);
        }

        foreach (var template in chart.ReadTemplates().Select(file => new HelmTemplate(file)))
        {
            CheckObjects(template, values?.Json);
            CheckAliases(template, values?.Json);
        }

        if (blueprint is not null && !chart.Files.IsPackaged)
        {
            problems.AddRange(UnreadConfig.In(blueprint, chart, values?.Json));
        }
    }

    private void CheckIdentity()
    {
        if (chart.Name.Length == 0)
        {
            problems.Add(chart.Metadata.Error("name", "is missing; give the chart the Blueprint's name"));
        }

        if (Versions.Parse(chart.Version) is null)
        {
            problems.Add(chart.Metadata.Error("version", "must be a semantic version of three numbers, such as 1.0.0"));
        }
        else if (Versions.Parse(blueprint?.Version) is { } version && !Versions.AreSame(chart.Version, blueprint?.Version))
        {
            problems.Add(chart.Metadata.Warning(
                "version", $"is {chart.Version}, but the Blueprint's is {version}; release them together"));
        }
    }

    // Only a warning, since the upstream's templates may hold the object back for other reasons.
    private void CheckUpstreamDefaults(Document? values)
    {
        foreach (var dependency in chart.Dependencies)
        {
            var defaults = chart.Subcharts.FirstOrDefault(held => held.Name == dependency.Name)?.ReadValues([]);
            var ours = values?.Json[dependency.Alias];
            var overridden = ours.Walk(dependency.Alias).Select(entry => entry.Path).ToHashSet();
            var switchedOn = JsonTree.Merge(defaults?.Json, ours).Walk(dependency.Alias)
                .Where(entry => Observability.MakesOperatorObject(entry.Value) && !overridden.Contains(entry.Path));
            foreach (var (path, _) in switchedOn)
            {
                var message = $"{dependency.Name} turns {path} on by default; set it to false in values.yaml";
                problems.Add(chart.Metadata.Warning(dependency.Field, message));
            }
        }
    }

    private void CheckObjects(HelmTemplate template, JsonNode? values)
    {
        foreach (var location in template.FindRendered(MonitoringObject(), values))
        {
            problems.Add(new Problem(
                location, "", $"this object {Observability.ObjectAdvice}; put it under an if on a value that is false"));
        }

        foreach (var location in template.FindRendered(StaticToken(), values))
        {
            problems.Add(new Problem(location, "", $"this Secret {Secrets.StaticTokenAdvice}"));
        }

        if (template.Find(SecretObject()).Any() && !template.Find(KeepsValue()).Any())
        {
            const string Message = "makes a new secret on every render; read the existing one with lookup first";
            problems.AddRange(
                template.FindRendered(RandomValue(), values).Select(at => new Problem(at, "", Message) { IsWarning = true }));
        }
    }

    private void CheckAliases(HelmTemplate template, JsonNode? values)
    {
        foreach (var (location, match) in template.Find(ConnectionSecret()))
        {
            var alias = match.Groups["alias"].Value;
            if (blueprint?.Dependencies.All(dependency => dependency.Alias != alias) == true
                && string.IsNullOrEmpty(values.At("dependencies", alias, "connectionSecret").AsText()))
            {
                var message = $"no dependency in {Blueprint.FileName} has the alias {alias}, so nothing sets this value";
                problems.Add(new Problem(location, $"dependencies.{alias}.connectionSecret", message));
            }
        }
    }

    [GeneratedRegex("""^apiVersion:[ \t]*["']?monitoring\.coreos\.com/""", RegexOptions.Multiline)]
    private static partial Regex MonitoringObject();

    [GeneratedRegex("""^type:[ \t]*["']?kubernetes\.io/service-account-token""", RegexOptions.Multiline)]
    private static partial Regex StaticToken();

    [GeneratedRegex("""^kind:[ \t]*["']?Secret\b""", RegexOptions.Multiline)]
    private static partial Regex SecretObject();

    [GeneratedRegex(@"\blookup\b|helm\.sh/hook")]
    private static partial Regex KeepsValue();

    [GeneratedRegex(@"\brand(AlphaNum|Alpha|Ascii|Bytes|Numeric)\b")]
    private static partial Regex RandomValue();

    [GeneratedRegex(@"\.Values\.dependencies\.(?<alias>\w+)\.connectionSecret\b")]
    private static partial Regex ConnectionSecret();
}
