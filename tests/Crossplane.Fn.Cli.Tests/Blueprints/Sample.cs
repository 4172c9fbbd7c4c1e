using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

/// <summary>A folder with the sound Blueprint <c>app</c> in it, for a test to spoil.</summary>
internal sealed class Sample : IDisposable
{
    public const string OwnChart = "{name: bp-app, version: 1.2.0, annotations: {catalyst.openova.io/no-upstream: 'true'}}";

    public Sample() => Add("app");

    public TempFolder Folder { get; } = new();

    public static List<JsonObject> Parse(string yaml)
    {
        var problems = new List<Problem>();
        var documents = YamlReader.Read(new TextFile("yaml", yaml), problems);
        Assert.Empty(problems);
        return [.. documents.Select(document => document.Json)];
    }

    public static void AssertSame(string expectedYaml, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(Parse(expectedYaml).Single(), actual), $"It is {actual?.ToJsonString()}");

    /// <summary>Adds or replaces a Blueprint. Its further spec starts on line 7.</summary>
    public void Add(string name, string spec = "")
    {
        Folder.Write($"{name}/README.md", "");
        Folder.Write($"{name}/chart/Chart.yaml", OwnChart);
        Folder.Write($"{name}/chart/templates/config.yaml", "data: {{ toJson .Values }}");
        Folder.Write($"{name}/blueprint.yaml", $$"""
            apiVersion: catalyst.openova.io/v1alpha1
            kind: Blueprint
            metadata: {name: bp-{{name}}}
            spec:
              version: 1.2.0
              card: {title: Sample}
              {{spec.ReplaceLineEndings("\n  ")}}
            """);
    }

    public void Spec(string spec) => Add("app", spec);

    public void Write(string file, string text) => Folder.Write($"app/{file}", text);

    public void Edit(string file, string before, string after)
    {
        var text = File.ReadAllText(Folder.PathOf($"app/{file}"));
        Assert.Contains(before, text);
        Write(file, text.Replace(before, after, StringComparison.Ordinal));
    }

    /// <summary>The findings, with paths from the folder.</summary>
    public async Task<string[]> CheckAsync(string path = "")
    {
        var (status, output, _) = await Tool.RunAsync("blueprint", "check", Folder.PathOf(path));
        Assert.Equal(output.Contains(": error: ", StringComparison.Ordinal) ? 1 : 0, status);
        return output.Replace(Folder.Root + "/", "", StringComparison.Ordinal).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Expects one finding that holds this text or, for null, none at all.</summary>
    public async Task AssertFindsAsync(string? expected)
    {
        var findings = await CheckAsync();
        if (expected is null)
        {
            Assert.Empty(findings);
        }
        else
        {
            Assert.Contains(expected, Assert.Single(findings));
        }
    }

    public Task<ProcessResult> ResolveAsync(string config, params string[] options) =>
        Tool.PipeAsync(config, ["blueprint", "resolve", Folder.PathOf("app"), "--config", "-", .. options]);

    public void Dispose() => Folder.Dispose();
}
