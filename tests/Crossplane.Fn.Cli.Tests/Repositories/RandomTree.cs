using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>A root, and overlays and components below it. Every claim's loss is destructive.</summary>
internal sealed class RandomTree
{
    public const string Root = "layer0";

    private static readonly string[] PatchedSpecs =
        ["storage: {size: 10Gi}", "storage: {size: 50Gi}", "tier: medium", "pooler: {enabled: true}", "version: 16"];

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
            folder.Write($"{side}/{layer.Name}/kustomization.yaml", layer.Kustomization());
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
        var spec = Pick(PatchedSpecs);
        void AddPatch(string content) => layer.Entries.Add(("patches", $"{{target: {target}, {content}}}"));

        switch (random.Next(7))
        {
            case 0:
                layer.Fields[Pick(["namePrefix", "nameSuffix", "namespace"])] = $"x{random.Next(3)}";
                break;
            case 1:
                layer.Fields["commonAnnotations"] = "{kustomize.toolkit.fluxcd.io/prune: disabled}";
                break;
            case 2:
                AddPatch("patch: '{$patch: delete, kind: Any, metadata: {name: any}}'");
                break;
            case 3:
                var size = $"{random.Next(1, 6)}0Gi";
                AddPatch($"patch: '- {{op: replace, path: /spec/storage/size, value: {size}}}'");
                break;
            default:
                var file = $"patch{layer.Files.Count}.yaml";
                layer.Files.Add((file, Database(spec, "any")));
                AddPatch($"path: {file}");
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

    private sealed record Layer(string Name, bool IsComponent)
    {
        public List<(string List, string Text)> Entries { get; } = [];

        public Dictionary<string, string> Fields { get; } = [];

        public List<(string Name, string Text)> Files { get; } = [];

        public string Kustomization()
        {
            var header = IsComponent ? "apiVersion: kustomize.config.k8s.io/v1alpha1\nkind: Component" : "kind: Kustomization";
            var lists = Entries.ToLookup(entry => entry.List, entry => entry.Text);
            var names = lists.Select(list => list.Key).Prepend("resources").Distinct();
            string[] lines =
            [
                header,
                .. names.Select(name => $"{name}: [{string.Join(", ", lists[name])}]"),
                .. Fields.Select(field => $"{field.Key}: {field.Value}"),
            ];
            return string.Join('\n', lines);
        }
    }
}
