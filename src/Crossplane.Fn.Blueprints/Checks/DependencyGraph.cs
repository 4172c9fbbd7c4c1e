using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>What is wrong between Blueprints. A dependency that is not among them is taken to be published elsewhere.</summary>
internal sealed class DependencyGraph(IReadOnlyList<Blueprint> blueprints, ICollection<Problem> problems)
{
    private readonly ILookup<string, Blueprint> byName = blueprints.Where(each => each.Name != "").ToLookup(each => each.Name);

    public void Check()
    {
        foreach (var namesakes in byName)
        {
            CheckNamesakes(namesakes);
        }

        foreach (var blueprint in blueprints)
        {
            foreach (var dependency in blueprint.Dependencies.Where(dependency => byName.Contains(dependency.Name)))
            {
                CheckRange(blueprint, dependency);
                CheckCycle(blueprint, dependency);
            }
        }
    }

    private void CheckNamesakes(IEnumerable<Blueprint> namesakes)
    {
        foreach (var same in namesakes.GroupBy(blueprint => blueprint.Version))
        {
            foreach (var later in same.Skip(1))
            {
                var message = $"{same.First().Manifest.Location.File} has the same name and version; rename one";
                problems.Add(later.Manifest.Error("metadata.name", message));
            }
        }
    }

    private void CheckRange(Blueprint blueprint, Dependency dependency)
    {
        var versions = byName[dependency.Name].Select(target => target.Version).ToList();
        var range = Versions.ParseRange(dependency.Range);
        var newest = versions.Max(Versions.Parse);
        if (range is null || newest is null || versions.Exists(version => Versions.Fits(version, dependency.Range)))
        {
            return;
        }

        var (field, fact) = ($"{dependency.Field}.version", $"bp-{dependency.Name} is at {newest}");
        problems.Add(Versions.AdmitsEarlier(range, newest)
            ? blueprint.Manifest.Warning(field, $"{fact}, so only an older release fits {dependency.Range}; widen the range")
            : blueprint.Manifest.Error(field, $"{fact}, so no release fits {dependency.Range}; lower the range"));
    }

    // Every entry on a cycle is reported, since removing any one of them breaks it.
    private void CheckCycle(Blueprint blueprint, Dependency dependency)
    {
        var certain = dependency.When is null ? Route(dependency.Name, blueprint.Name, step => step.When is null) : null;
        if ((certain ?? Route(dependency.Name, blueprint.Name, _ => true)) is not { } route)
        {
            return;
        }

        var fact = "is part of a cycle, " + string.Join(" -> ", route.Prepend(blueprint.Name).Select(name => $"bp-{name}"));
        problems.Add(certain is null
            ? blueprint.Manifest.Warning(dependency.Field, $"{fact}, under a config that meets each when")
            : blueprint.Manifest.Error(dependency.Field, $"{fact}, so none can be installed; remove one step"));
    }

    private List<string>? Route(string from, string to, Func<Dependency, bool> follows)
    {
        var cameFrom = new Dictionary<string, string?> { [from] = null };
        var waiting = new Queue<string>([from]);
        while (!cameFrom.ContainsKey(to) && waiting.TryDequeue(out var name))
        {
            var steps = byName[name].SelectMany(blueprint => blueprint.Dependencies).Where(follows);
            foreach (var step in steps.Where(step => cameFrom.TryAdd(step.Name, name)))
            {
                waiting.Enqueue(step.Name);
            }
        }

        var route = new List<string>();
        for (var name = cameFrom.ContainsKey(to) ? to : null; name is not null; name = cameFrom[name])
        {
            route.Insert(0, name);
        }

        return route.Count > 0 ? route : null;
    }
}
