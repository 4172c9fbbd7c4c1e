using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Blueprints.Templates;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>The Prometheus operator's CRDs arrive late in a bootstrap, so one object that needs them stalls all of it.</summary>
internal static partial class Observability
{
    public const string Group = "monitoring.coreos.com";

    public const string ObjectAdvice = $"is installed by default, but {Group} may not exist yet";

    public const string GuideAdvice = "is among the observability toggles that the authoring guide wants false by default";

    public static IEnumerable<Problem> SwitchedOn(Document document, JsonNode? values, string path = "") =>
        from entry in values.Walk(path)
        let isCertain = IsOn(entry.Value)
        where isCertain || (IsNamedByGuide(entry.Path) && Expression.Holds(entry.Value))
        select isCertain ? document.Error(entry.Path, Advice(entry.Value)) : document.Warning(entry.Path, GuideAdvice);

    /// <summary>The guide names these for particular charts. In another chart they may mean something else.</summary>
    public static bool IsNamedByGuide(string path) => GuideToggle().IsMatch(path);

    public static string Advice(JsonNode value) => value.AsText() is "false"
        ? "is text, which Helm takes as true; write false without quotes"
        : "must be false by default; each cluster turns observability on once its CRDs are there";

    /// <summary>Whether a field of this name, in a section of that name, switches observability on.</summary>
    public static bool IsToggle(string section, string name) =>
        IsSwitch(name) && (OperatorKind().IsMatch(section) || Signal().IsMatch(section));

    /// <summary>Whether this value makes an object of the Prometheus operator, and nothing around it is switched off.</summary>
    public static bool MakesOperatorObject(JsonNode value) =>
        IsOn(value) && OperatorKind().IsMatch(value.Parent.FieldName()) && !IsUnderDisabled(value.Parent);

    // A switch is written as serviceMonitor: true, or as serviceMonitor: {enabled: true}.
    private static bool IsOn(JsonNode value)
    {
        if (OperatorKind().IsMatch(value.FieldName()))
        {
            return value.IsTrue() && !IsUnderCrds(value);
        }

        return IsToggle(value.Parent.FieldName(), value.FieldName()) && Expression.Holds(value) && !IsUnderCrds(value.Parent);
    }

    // There a switch installs a kind's definition, and no object of it.
    private static bool IsUnderCrds(JsonNode? node) => node?.Parent.FieldName() == "crds";

    private static bool IsSwitch(string name) => name.ToLowerInvariant() is "enabled" or "create";

    private static bool IsUnderDisabled(JsonNode? node) => node is not null && (IsDisabled(node) || IsUnderDisabled(node.Parent));

    private static bool IsDisabled(JsonNode section) => section.Field("enabled") is { } enabled && !Expression.Holds(enabled);

    [GeneratedRegex("(serviceMonitor|podMonitor|prometheusRule)s?$", RegexOptions.IgnoreCase)]
    private static partial Regex OperatorKind();

    [GeneratedRegex("^(metrics|monitoring|tracing|prometheus)$", RegexOptions.IgnoreCase)]
    private static partial Regex Signal();

    [GeneratedRegex(
        @"(^|\.)((hubble\.(relay|ui)|promExporter|monitoring\.alerts)\.enabled|spire\.recommendations\.(enabled|prometheus))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex GuideToggle();
}
