using System.Text.Json.Nodes;
using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>The plan of a tree of overlays is the plan of what Kustomize makes of it.</summary>
[NeedsKustomize]
public sealed class RandomOverlayTests
{
    private static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("RANDOM_OVERLAYS"), out var count) ? count : 40;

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
                Assert.True(plan.ExitCode == 1 || await BuildAsync(folder, "new") is not null, $"Seed {seed} passes, and cannot be built.");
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

    // Two things need the files, which the output has lost: the places, and that a new claim stands where an old one stood.
    private static string Essence(ProcessResult result) => string.Join('\n', Claims(result).Select(claim =>
    {
        claim["dangers"]!.AsArray().RemoveAll(danger => $"{danger!["message"]}".StartsWith("takes the place", StringComparison.Ordinal));
        return string.Join(' ', claim.Where(part => part.Key is not ("file" or "line" or "cluster")).Select(part => part.Value?.ToJsonString()));
    }));

    /// <summary>A root, and overlays and components below it. Every claim's loss is destructive.</summary>
    private sealed class RandomTree
    {
        public const string Root = "layer0";

        private readonly Random random;
        private readonly List<Layer> layers = [];
        private int names;

        public RandomTree(Random random)
        {
            this.random = random;
            layers.Add(new Layer(Root, IsComponent: false));
            Repeat(1, 4, AddLayer);
            Repeat(2, 5, AddClaim);
            Repeat(1, 6, Shape);
        }

        public void Edit() => Repeat(1, 3, () => Pick<Action>([AddLayer, AddClaim, Shape, Shape, Shape, Unlist, Unshape])());

        public void WriteTo(TempFolder folder, string side)
        {
            foreach (var layer in layers)
            {
                var header = layer.IsComponent ? "apiVersion: kustomize.config.k8s.io/v1alpha1\nkind: Component" : "kind: Kustomization";
                var lists = layer.Entries.GroupBy(entry => entry.List).Where(list => list.Key != "resources")
                    .Select(list => $"{list.Key}: [{string.Join(", ", list.Select(entry => entry.Text))}]");
                var resources = layer.Entries.Where(entry => entry.List == "resources").Select(entry => entry.Text);
                string[] lines = [header, $"resources: [{string.Join(", ", resources)}]", .. lists, .. layer.Fields.Select(field => $"{field.Key}: {field.Value}")];
                folder.Write($"{side}/{layer.Name}/kustomization.yaml", string.Join('\n', lines));
                layer.Files.ForEach(file => folder.Write($"{side}/{layer.Name}/{file.Name}", file.Text));
            }
        }

        private void AddLayer()
        {
            var layer = new Layer($"layer{layers.Count}", IsComponent: random.Next(4) == 0);
            Pick(layers).Entries.Add((layer.IsComponent ? "components" : "resources", $"../{layer.Name}"));
            layers.Add(layer);
        }

        private void AddClaim()
        {
            var name = $"app{names++}";
            var text = random.Next(3) == 0
                ? Subdomain(name, name)
                : Database($"deletionPolicy: Delete\nstorage: {{size: 20Gi}}\nwriteConnectionSecretToRef: {{name: {name}}}", name);
            var layer = Pick(layers);
            layer.Files.Add(($"{name}.yaml", text));
            layer.Entries.Add(("resources", $"{name}.yaml"));
        }

        private void Shape()
        {
            var layer = Pick(layers);
            var target = Pick(["{kind: PostgresDatabase}", $"{{kind: PostgresDatabase, name: app{random.Next(names)}}}"]);
            var spec = Pick(["storage: {size: 10Gi}", "storage: {size: 50Gi}", "tier: medium", "pooler: {enabled: true}", "version: 16"]);
            switch (random.Next(7))
            {
                case 0:
                    layer.Fields[Pick(["namePrefix", "nameSuffix", "namespace"])] = $"x{random.Next(3)}";
                    break;
                case 1:
                    layer.Fields["commonAnnotations"] = "{kustomize.toolkit.fluxcd.io/prune: disabled}";
                    break;
                case 2:
                    layer.Entries.Add(("patches", $"{{target: {target}, patch: '{{$patch: delete, kind: Any, metadata: {{name: any}}}}'}}"));
                    break;
                case 3:
                    var size = $"{random.Next(1, 6)}0Gi";
                    layer.Entries.Add(("patches", $"{{target: {target}, patch: '- {{op: replace, path: /spec/storage/size, value: {size}}}'}}"));
                    break;
                default:
                    var file = $"patch{layer.Files.Count}.yaml";
                    layer.Files.Add((file, Database(spec, "any")));
                    layer.Entries.Add(("patches", $"{{target: {target}, path: {file}}}"));
                    break;
            }
        }

        // The files stay where they are.
        private void Unlist()
        {
            var entries = Pick(layers).Entries;
            if (entries.Count > 0)
            {
                entries.Remove(Pick(entries));
            }
        }

        private void Unshape() => Pick(layers).Fields.Clear();

        private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        private void Repeat(int least, int most, Action action)
        {
            for (var left = random.Next(least, most + 1); left > 0; left--)
            {
                action();
            }
        }
    }

    private sealed record Layer(string Name, bool IsComponent)
    {
        public List<(string List, string Text)> Entries { get; } = [];

        public Dictionary<string, string> Fields { get; } = [];

        public List<(string Name, string Text)> Files { get; } = [];
    }
}
