using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Blueprints.Charts;
using Crossplane.Fn.Blueprints.Config;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>Finds the keys that <c>configSchema</c> offers to users, and that change nothing.</summary>
internal static partial class UnreadConfig
{
    public static IEnumerable<Problem> In(Blueprint blueprint, Chart chart, JsonNode? values)
    {
        // The platform's umbrella charts offer keys that stand for an upstream's values, and do not say for which.
        if (chart.Dependencies.Count > 0 || chart.Subcharts.Count > 0)
        {
            return [];
        }

        // A value may be a template itself, for tpl.
        var templates = chart.ReadTemplates().Append(new TextFile("values.yaml", TextIn(values)))
            .Select(file => new HelmTemplate(file))
            .ToList();
        if (templates.Exists(template => template.Find(UntraceableRead()).Any()))
        {
            return [];
        }

        var byChart = templates.SelectMany(template => template.Find(ValueRead())).Select(found => KeyOf(found.Match)).ToList();
        var offered = blueprint.Spec.At("configSchema", "properties").Fields().Select(property => property.Key).ToList();
        return offered.Except(byChart).Except(ReadByResolve(blueprint)).Select(key => blueprint.Manifest.Warning(
            $"{ConfigSchemaReader.Field}.properties.{key}",
            $"no template of the chart reads .Values.{key}, so setting it changes nothing"
                + Spelling.Hint(key, byChart.Except(offered))));
    }

    private static IEnumerable<string> ReadByResolve(Blueprint blueprint) =>
        ConfigRead().Matches(TextIn(blueprint.Spec.Field("depends"))).Select(KeyOf)
            .Concat(blueprint.Dependencies.Any(dependency => dependency.IsPostgres) ? ["postgres", "backups"] : []);

    private static string TextIn(JsonNode? node) => string.Join('\n', node.Walk().Select(entry => entry.Value.AsText()));

    private static string KeyOf(Match read) => read.Groups["key"].Value;

    [GeneratedRegex(@"\.Values\.(?<key>\w+)")]
    private static partial Regex ValueRead();

    // The values as a whole, or a file that may be run as a template.
    [GeneratedRegex("""\.Values\b(?!\.\w)|"Values"|\.Files\b""")]
    private static partial Regex UntraceableRead();

    [GeneratedRegex(@"\.config\.(?<key>[\w-]+)")]
    private static partial Regex ConfigRead();
}
