using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Runs the steps of the workflow in docs/how-to/check-pull-requests.md.</summary>
public sealed class WorkflowTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/how-to/check-pull-requests.md"));

    [Theory]
    [NeedsKustomize]
    [NeedsPrograms]
    [InlineData("false", 1)]
    [InlineData("true", 0)]
    public async Task The_workflow_stops_a_harmful_merge_unless_it_has_the_label(string hasLabel, int status)
    {
        using var request = new PullRequest("Flux");
        await Git.CommitAllAsync(request.New);
        await Git.RunAsync(request.New, "checkout", "-b", "change");
        request.Makes("apps/base/kustomization.yaml: dns.yaml,  => ");
        await Git.CommitAllAsync(request.New);
        await Git.RunAsync(request.New, "checkout", "-");
        await Git.RunAsync(request.New, "merge", "--no-ff", "--no-edit", "change");
        var (checkout, summary) = (Path.Join(request.Old, "shallow"), Path.Join(request.Old, "summary.md"));
        await Git.RunAsync(request.Old, "clone", "--depth=2", $"file://{request.New}", checkout);
        var tools = Path.GetDirectoryName(ChildProcess.Built("openova-compose"));
        var environment = new Dictionary<string, string?>
        {
            ["PATH"] = $"{tools}:{Environment.GetEnvironmentVariable("PATH")}",
            ["GITHUB_STEP_SUMMARY"] = summary,
            ["DESTROY"] = hasLabel,
            ["UNCHECKED"] = "false",
        };

        var statuses = new List<int>();
        foreach (var step in WorkflowSteps().Where(step => step.Field("working-directory").AsText() == "change"))
        {
            var script = $"cd \"$0\"; {step.Field("run").AsText()}";
            statuses.Add((await ChildProcess.RunAsync("bash", ["-e", "-c", script, checkout], environment)).ExitCode);
        }

        Assert.Equal([0, status], statuses);
        Assert.Contains("shop/site in clusters/prod: RELEASES THE NAME", File.ReadAllText(summary));
    }

    private static IEnumerable<JsonNode?> WorkflowSteps()
    {
        var text = Page.Split("```").Single(block => block.Contains("\njobs:\n"))["yaml\n".Length..];
        return YamlReader.Read(new TextFile("workflow", text), [])[0].Json.At("jobs", "plan", "steps").Items();
    }
}
