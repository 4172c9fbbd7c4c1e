using System.Text.Json.Nodes;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>The plan of a tree of overlays is the plan of what Kustomize makes of it.</summary>
[NeedsKustomize]
public sealed class RandomOverlayTests
{
    private static readonly int Count =
        int.TryParse(Environment.GetEnvironmentVariable("RANDOM_OVERLAYS"), out var count) ? count : 40;

    [Fact]
    public async Task The_plan_equals_the_plan_of_what_kustomize_builds()
    {
        var verdicts = new HashSet<string>();
        foreach (var seed in Enumerable.Range(0, Count))
        {
            using var folder = new TempFolder();
            var tree = new RandomTree(new Random(seed));
            tree.WriteTo(folder, "old");
            tree.Edit();
            tree.WriteTo(folder, "new");

            var plan = await Tool.RunAsync("diff", folder.PathOf("old"), folder.PathOf("new"), "--output", "json", "--verbose");
            if (await BuildAsync(folder, "old") is not { } old || await BuildAsync(folder, "new") is not { } now)
            {
                var isJudgedRight = plan.ExitCode == 1 || await BuildAsync(folder, "new") is not null;
                Assert.True(isJudgedRight, $"Seed {seed} passes, and cannot be built.");
                continue;
            }

            var expected = await Tool.RunAsync("diff", old, now, "--output", "json", "--verbose");
            Assert.True(
                (expected.ExitCode, Essence(expected)) == (plan.ExitCode, Essence(plan)),
                $"Seed {seed}. From the output:\n{Essence(expected)}\nFrom the overlays:\n{Essence(plan)}\n{plan.Error}");
            verdicts.UnionWith(Claims(plan).Select(claim => $"{claim["change"]} {plan.ExitCode}"));
        }

        Assert.Superset(new HashSet<string> { "created 0", "changed 0", "changed 1", "deleted 1" }, verdicts);
    }

    private static async Task<string?> BuildAsync(TempFolder folder, string side)
    {
        var (program, command) = NeedsKustomizeAttribute.Installed!.Value;
        var built = await ChildProcess.RunAsync(program, [command, folder.PathOf($"{side}/{RandomTree.Root}")]);
        return built.ExitCode == 0 ? folder.Write($"{side}.yaml", built.Output) : null;
    }

    private static IEnumerable<JsonObject> Claims(ProcessResult result) =>
        JsonNode.Parse(result.Output)!["claims"]!.AsArray().Select(claim => claim!.AsObject());

    // Kustomize's output no longer tells where a claim is written, nor that a new claim stands where an old one stood.
    private static string Essence(ProcessResult result) => string.Join('\n', Claims(result).Select(Essence));

    private static string Essence(JsonObject claim)
    {
        claim["dangers"]!.AsArray().RemoveAll(IsSuccession);
        var parts = claim.Where(part => part.Key is not ("file" or "line" or "cluster"));
        return string.Join(' ', parts.Select(part => part.Value?.ToJsonString()));
    }

    private static bool IsSuccession(JsonNode? danger) =>
        $"{danger!["message"]}".StartsWith("takes the place", StringComparison.Ordinal);
}
