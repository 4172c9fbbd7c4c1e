using Crossplane.Fn.Blueprints.Charts;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>A hollow chart installs without an error, and leaves out the software that it stands for.</summary>
internal sealed class UmbrellaCheck(Chart chart, ICollection<Problem> problems)
{
    private const string NoUpstream = "catalyst.openova.io/no-upstream";

    private readonly Document metadata = chart.Metadata;

    // In Git, charts/ is usually absent, or holds only what is written by hand.
    private bool IsBuilt =>
        chart.Files.IsPackaged
        || chart.Subcharts.Any(held => held.Files.IsPackaged)
        || chart.Dependencies.Any(dependency => dependency.IsDownloaded && HeldFor(dependency).Count > 0);

    public void Run(Document? values)
    {
        CheckDeclared();
        foreach (var dependency in chart.Dependencies)
        {
            if (dependency.Name.Length == 0)
            {
                problems.Add(metadata.Error($"{dependency.Field}.name", "is missing; name the upstream chart"));
            }
            else if (dependency.Repository.Length > 0 && Versions.ParseRange(dependency.Version) is null)
            {
                problems.Add(metadata.Error(
                    $"{dependency.Field}.version", "must be the upstream chart's version, such as 1.16.5"));
            }
            else if (IsBuilt || dependency.Repository.Length == 0)
            {
                CheckHeld(dependency);
            }
        }

        if (values is not null)
        {
            CheckPin(values);
        }

        // A composite Blueprint is hollow if one that it bundles is.
        foreach (var leaf in chart.Subcharts.Where(held => held.Name.StartsWith("bp-", StringComparison.Ordinal)))
        {
            new UmbrellaCheck(leaf, problems).Run(values: null);
        }
    }

    private List<Chart> HeldFor(ChartDependency dependency) => [.. chart.Subcharts.Where(held => held.Name == dependency.Name)];

    private void CheckDeclared()
    {
        if (chart.Dependencies.Count == 0 && $"{metadata.Json.At("annotations", NoUpstream)}" != "true")
        {
            problems.Add(metadata.Error("dependencies", "the chart is hollow: it declares no upstream chart. Add that here or, "
                + $"if the templates are the whole application, set the annotation {NoUpstream}: \"true\""));
        }
    }

    private void CheckHeld(ChartDependency dependency)
    {
        var held = HeldFor(dependency);
        if (held.Count == 0)
        {
            var advice = dependency.Repository.Length == 0
                ? "give its repository"
                : "run helm dependency build, and see to .helmignore";
            problems.Add(metadata.Error(
                dependency.Field, $"the chart is hollow: charts/ does not hold {dependency.Name}; {advice}"));
        }
        else if (dependency.Version is not null && !held.Any(subchart => Versions.Fits(subchart.Version, dependency.Version)))
        {
            var message =
                $"charts/ holds {dependency.Name} {held[0].Version}, not {dependency.Version}; run helm dependency update";
            problems.Add(metadata.Error($"{dependency.Field}.version", message));
        }
    }

    // A chart of its own making leaves both fields empty, and declares a library chart only to pass as an umbrella.
    private void CheckPin(Document values)
    {
        const string Upstream = "catalystBlueprint.upstream";
        var name = values.Json.At("catalystBlueprint", "upstream", "chart").AsText();
        var version = values.Json.At("catalystBlueprint", "upstream", "version") is null
            ? null
            : values.SpellingOf($"{Upstream}.version");
        if (string.IsNullOrEmpty(version) || chart.Dependencies.Count == 0)
        {
            return;
        }

        var named = chart.Dependencies.Where(dependency => dependency.Name == name || dependency.Alias == name).ToList();
        var candidates = named.Count > 0 ? named : chart.Dependencies;
        if (!candidates.Any(dependency => Versions.AreSame(dependency.Version, version)))
        {
            var message =
                $"is {version}, but Chart.yaml pins {candidates[0].Name} at {candidates[0].Version}; change both together";
            problems.Add(values.Error($"{Upstream}.version", message));
        }
    }
}
