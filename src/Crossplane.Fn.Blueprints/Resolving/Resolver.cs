using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Templates;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>Evaluates a Blueprint's dependencies under one config.</summary>
internal sealed class Resolver(Blueprint blueprint, Application application, LayeredConfig config, ICollection<Problem> problems)
{
    private readonly Document manifest = blueprint.Manifest;
    private readonly Resolution resolution = new([], config.Effective.DeepClone().AsObject(), []);
    private readonly SiblingClaims siblings = new(blueprint.Manifest, application, problems);
    private readonly CompositionChoice composition = new(blueprint, application, problems);

    private readonly JsonObject scope = new()
    {
        ["config"] = config.Effective.DeepClone(),
        ["application"] = new JsonObject { ["name"] = application.Name },
    };

    public Resolution Resolve()
    {
        foreach (var alternatives in blueprint.Dependencies.GroupBy(dependency => dependency.Alias))
        {
            switch (alternatives.Where(Applies).ToList())
            {
                case []:
                    Skip(alternatives.First());
                    break;
                case [var only]:
                    Include(only);
                    break;
                case [var first, var second, ..]:
                    problems.Add(manifest.Error(
                        $"{second.Field}.when", $"holds together with that of {first.Field}, under one alias"));
                    break;
            }
        }

        return resolution;
    }

    private bool Applies(Dependency dependency) => dependency.When is not { } when
        || Expression.Holds(Evaluate($"{dependency.Field}.when", () => Template.ParseCondition(when).Evaluate(scope)));

    private void Include(Dependency dependency)
    {
        var values = JsonTree.WithoutNulls(Render(dependency.Values, $"{dependency.Field}.values"));
        if (!dependency.IsPostgres)
        {
            Need(dependency with { Values = values });
            return;
        }

        if (application is { Mode: PlacementSchema.ActiveActive, Regions: [var primary, _, ..] })
        {
            var message = $"PostgreSQL has one writable primary: it is in {primary}, and the other regions get standbys";
            problems.Add(manifest.Warning(dependency.Field, message));
        }

        if (!problems.HasErrors())
        {
            Connect(dependency, new DatabaseClaims(blueprint, application, config, dependency).Embedded(values));
        }
    }

    private void Need(Dependency dependency)
    {
        resolution.Needs.Add(dependency);

        // Charts that depend on the operator often make their own Cluster, so a claim would be a second database.
        if (dependency.Name == "cnpg" && !blueprint.Dependencies.Any(other => other.IsPostgres))
        {
            problems.Add(manifest.Warning(dependency.Field, "bp-cnpg installs the CloudNativePG operator, not a database, "
                + "so no claim is written for it; unless the chart brings its own database, depend on bp-postgres"));
        }
    }

    private void Skip(Dependency dependency)
    {
        if (!dependency.IsPostgres)
        {
            return;
        }

        var claims = new DatabaseClaims(blueprint, application, config, dependency);
        if (claims.IsExternal)
        {
            ConnectExternal(dependency, claims);
        }
        else if (dependency.FieldsRead.FirstOrDefault(field => field.Evaluate(scope) is null) is { } unset)
        {
            var message = $"{unset} is not set, so the Application gets no database; set it in the config, or give --size";
            problems.Add(manifest.Warning($"{dependency.Field}.when", message));
        }
    }

    private void ConnectExternal(Dependency dependency, DatabaseClaims claims)
    {
        var section = string.Join('.', claims.Section);
        var chosen = config.Effective.At(claims.Section);
        switch (chosen.Field("ref").AsText(), chosen.Field("secretName").AsText())
        {
            case ({ Length: > 0 } name, null or ""):
                if (siblings.ReferenceTo(name, $"{section}.ref", dependency) is { } reference)
                {
                    Connect(dependency, [claims.External(new JsonObject { ["claimRef"] = reference })]);
                }

                break;
            case (null or "", { Length: > 0 } secret):
                Connect(dependency, [claims.External(new JsonObject { ["secretName"] = secret })]);
                break;
            default:
                var message = $"{section}.mode is external, so the config must set either {section}.ref, "
                    + $"the name of another Application or claim, or {section}.secretName, a Secret with the key url";
                problems.Add(manifest.Error(dependency.Field, message));
                break;
        }
    }

    private void Connect(Dependency dependency, IReadOnlyList<JsonObject> claims)
    {
        foreach (var claim in claims)
        {
            Check(claim, dependency);

            // After the check, which cannot judge a claim whose Composition it lacks.
            if (!problems.HasErrors())
            {
                composition.ApplyTo(claim, dependency);
            }

            resolution.Claims.Add(claim);
        }

        var entry = new JsonObject { ["connectionSecret"] = SecretOf(claims[0]) };
        if (claims.Count > 1)
        {
            entry["connectionSecrets"] = new JsonObject(claims
                .Select(claim => KeyValuePair.Create($"{claim.At("spec", "database")}", SecretOf(claim)))
                .DistinctBy(secret => secret.Key));
        }

        var added = new JsonObject { [dependency.Alias] = entry };
        resolution.Values["dependencies"] = JsonTree.Merge(resolution.Values["dependencies"], added);
    }

    private void Check(JsonObject claim, Dependency dependency)
    {
        var name = claim.At("metadata", "name").AsText();
        var isTaken = resolution.Claims.Exists(other => other.At("metadata", "name").AsText() == name);
        foreach (var refusal in isTaken ? ["another has that name; change the alias"] : ClaimTrial.Refusals(claim))
        {
            problems.Add(manifest.Error(dependency.Field, $"the claim {name} would be refused: {refusal}"));
        }

        if (ClaimTrial.OwnTierOf(claim) is { } tier)
        {
            var message = $"the claim {name} needs a platform that defines the tier {tier}; all have small, medium and large";
            problems.Add(manifest.Warning(dependency.Field, message));
        }
    }

    private static JsonNode? SecretOf(JsonObject claim) => claim.At("spec", "writeConnectionSecretToRef", "name")?.DeepClone();

    private JsonNode? Render(JsonNode? value, string path) => value switch
    {
        JsonObject map =>
            new JsonObject(map.Select(entry => KeyValuePair.Create(entry.Key, Render(entry.Value, $"{path}.{entry.Key}")))),
        JsonArray list => new JsonArray([.. list.Select((item, index) => Render(item, $"{path}[{index}]"))]),
        _ when value.AsText() is { } text => Evaluate(path, () => Template.Parse(text).Render(scope)),
        _ => value?.DeepClone(),
    };

    private JsonNode? Evaluate(string field, Func<JsonNode?> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (TemplateException error)
        {
            problems.Add(manifest.Error(field, error.Message));
            return null;
        }
    }
}
