using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>What a kustomization installs. A Component that none of them lists is opt-in, and is not read.</summary>
internal sealed class KustomizeCheck(ICollection<Problem> problems)
{
    private const int MaxDepth = 32;

    private readonly HashSet<string> seen = [];
    private readonly List<string> trail = [];

    public static string? FileIn(string folder) =>
        ManifestFiles.KustomizationNames.Select(name => Paths.Join(folder, name)).FirstOrDefault(File.Exists);

    public void CheckKustomization(string file)
    {
        if (!seen.Add(file))
        {
            return;
        }

        var faults = problems.Count;
        if (YamlReader.Read(TextFile.Read(file), problems) is not [var kustomization, ..])
        {
            if (problems.Count == faults)
            {
                problems.Add(new Problem(new Location(file), "", "is empty; list what it installs under resources"));
            }

            return;
        }

        trail.Add(file);
        foreach (var (field, entry) in Entries(kustomization, "resources", "components", "bases"))
        {
            Follow(kustomization, field, entry);
        }

        trail.Remove(file);
        CheckPatches(kustomization);
        CheckLiterals(kustomization);
    }

    public void CheckObjects(string file)
    {
        var documents = seen.Add(file) ? YamlReader.Read(TextFile.Read(file), problems) : [];
        foreach (var document in documents.SelectMany(each => each.Flatten()))
        {
            if (document.ApiVersion.StartsWith($"{Observability.Group}/", StringComparison.Ordinal))
            {
                problems.Add(document.Error(
                    "apiVersion", $"this object {Observability.ObjectAdvice}; move it to an opt-in Component"));
            }

            if (document.Kind == "Secret" && document.Json["type"].AsText() == "kubernetes.io/service-account-token")
            {
                problems.Add(document.Error("type", Secrets.StaticTokenAdvice));
            }

            // Definitions and Compositions speak of secrets without holding any.
            if (!document.ApiVersion.StartsWith("apiextensions.", StringComparison.Ordinal))
            {
                problems.AddRange(Secrets.In(document, document.Json));
            }
        }
    }

    private static IEnumerable<(string Field, string Entry)> Entries(Document kustomization, params string[] lists) =>
        from list in lists
        from entry in kustomization.Json[list].Items().Index()
        where !Paths.IsRemote($"{entry.Item}")
        select ($"{list}[{entry.Index}]", $"{entry.Item}");

    private static string PathOf(Document kustomization, string entry) =>
        Paths.Join(Path.GetDirectoryName(kustomization.Location.File) ?? "", entry);

    private void Follow(Document kustomization, string field, string entry)
    {
        var path = PathOf(kustomization, entry);
        if (File.Exists(path))
        {
            CheckObjects(path);
        }
        else if (FileIn(path) is not { } next)
        {
            problems.Add(kustomization.Error(field, $"{path} is neither a file nor a folder with a kustomization.yaml"));
        }
        else if (trail.Contains(next) || trail.Count > MaxDepth)
        {
            problems.Add(kustomization.Error(
                field, $"leads back to itself, or more than {MaxDepth} kustomizations deep; remove it"));
        }
        else
        {
            CheckKustomization(next);
        }
    }

    private void CheckPatches(Document kustomization)
    {
        foreach (var (index, patch) in kustomization.Json["patches"].Items().Index())
        {
            if (patch.Field("path").AsText() is { } entry && !Paths.IsRemote(entry) && !File.Exists(PathOf(kustomization, entry)))
            {
                problems.Add(kustomization.Error($"patches[{index}].path", $"{PathOf(kustomization, entry)} does not exist"));
            }
        }
    }

    private void CheckLiterals(Document kustomization)
    {
        foreach (var (path, literal) in kustomization.Json["secretGenerator"].Walk("secretGenerator"))
        {
            if (literal.Parent.FieldName() == "literals" && literal.AsText()?.Split('=', 2) is [var name, var text]
                && Secrets.IsSecret(name, text))
            {
                problems.Add(kustomization.Error(path, Secrets.Advice));
            }
        }
    }
}
