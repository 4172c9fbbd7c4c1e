using System.Text.Json;

namespace Crossplane.Fn.Compose.Tests.Postgres;

internal static class ParameterClaims
{
    public const string Root = "spec.postgresql.parameters";

    public static string With(string parameters, string rest = "version: 17") =>
        $"{{{rest}, postgresql: {{parameters: {{{parameters}}}}}}}";

    /// <summary>A live claim whose parameters were passed on unchecked.</summary>
    public static World FromAnEarlierRelease(string parameters)
    {
        var world = new World().Settled();
        var asked = world.Composed["cluster"].At("spec/forProvider/manifest/spec/postgresql/parameters")!;
        foreach (var (name, value) in Yaml.Parse($"{{{parameters}}}").AsObject())
        {
            asked[name] = $"{value}";
            world.Seen("cluster").At("spec/postgresql/parameters")![name] = $"{value}";
        }

        world.Spec = With(parameters);
        return world;
    }

    /// <summary>Those of the Cluster, as one line.</summary>
    public static string Parameters(this Answer answer) => string.Join(
        ' ',
        answer.SpecOf("cluster").At("postgresql/parameters").Deserialize<SortedDictionary<string, string>>()!
            .Select(parameter => $"{parameter.Key}={parameter.Value}"));
}
