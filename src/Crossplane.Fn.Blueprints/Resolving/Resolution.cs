using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Checks;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>What to commit for one Application.</summary>
/// <param name="Claims">Its databases.</param>
/// <param name="Values">The chart's values.</param>
/// <param name="Needs">The other Blueprints that it needs, each with its evaluated values.</param>
public sealed record Resolution(List<JsonObject> Claims, JsonObject Values, List<Dependency> Needs)
{
    /// <summary>Null if the Blueprint or the config has errors. The resolver's own are among the problems too.</summary>
    /// <exception cref="UsageException">The Blueprint does not offer what was chosen.</exception>
    public static Resolution? Of(string manifestFile, ApplicationChoices choices, TextFile userConfig, List<Problem> problems)
    {
        if (Blueprint.Read(manifestFile, problems) is not { } blueprint)
        {
            return null;
        }

        var schema = BlueprintCheck.CheckManifest(blueprint, problems);

        // The Blueprint's warnings are for its author.
        problems.RemoveAll(problem => problem.IsWarning);
        if (schema is null || problems.HasErrors())
        {
            return null;
        }

        var application = Application.Choose(blueprint, choices);
        var overlay = application.Size is null ? null : blueprint.Overlays.Field(application.Size);
        var layers = LayeredConfig.Read(userConfig, overlay, schema, problems);
        return problems.HasErrors() ? null : new Resolver(blueprint, application, layers, problems).Resolve();
    }
}
