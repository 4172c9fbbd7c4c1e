using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>The files beside <c>blueprint.yaml</c>: finds what is installed, and hands it to the check for its kind.</summary>
internal sealed class FolderCheck(Blueprint blueprint, ICollection<Problem> problems)
{
    private const string RefField = "spec.manifests.source.ref";

    private readonly Document manifest = blueprint.Manifest;
    private readonly string? reference = blueprint.Spec.At("manifests", "source", "ref").AsText();

    private bool IsReferenceRemote => reference is not null && Paths.IsRemote(reference);

    private string? LocalReference => IsReferenceRemote ? null : reference;

    public void Run()
    {
        CheckName();
        CheckCard();
        CheckSource();

        // What helm package leaves behind.
        var packages = Directory.EnumerateFiles(blueprint.PathOf(".")).Where(Paths.IsArchive).Order(StringComparer.Ordinal);
        foreach (var package in packages)
        {
            ChartCheck.Run(blueprint.PathOf(Path.GetFileName(package)), blueprint, problems);
        }
    }

    // Only under these two folders does a folder's name become the artifact's.
    private void CheckName()
    {
        var folder = new DirectoryInfo(blueprint.PathOf("."));
        if (folder.Parent?.Name is "platform" or "products" && Blueprint.ShortName(folder.Name) != blueprint.Name)
        {
            problems.Add(manifest.Warning("metadata.name", $"the folder is published as bp-{folder.Name}; use that name"));
        }
    }

    private void CheckCard()
    {
        if (!File.Exists(blueprint.PathOf("README.md")))
        {
            problems.Add(manifest.Warning(
                "", "there is no README.md beside this file; add one that says what the Blueprint installs"));
        }

        // A bare name, such as cilium.svg, is one of the console's own icons.
        foreach (var (path, value) in blueprint.Spec.Field("card").Walk("spec.card"))
        {
            if (value.AsText() is ['.', '/', ..] file && !Path.Exists(blueprint.PathOf(file.Split('#')[0])))
            {
                problems.Add(manifest.Warning(path, $"{blueprint.PathOf(file)} does not exist"));
            }
        }
    }

    private void CheckSource()
    {
        var kind = blueprint.Spec.At("manifests", "source", "kind").AsText();
        if (blueprint.Spec.At("manifests", "chart").AsText() is { } chart)
        {
            CheckChart("spec.manifests.chart", chart, Paths.IsRemote(chart));
        }
        else if (kind == "Kustomize")
        {
            CheckKustomize();
        }
        else if (kind == "HelmChart" || Directory.Exists(blueprint.PathOf("chart")))
        {
            CheckChart(RefField, LocalReference ?? "chart", IsReferenceRemote);
        }
        else if (KustomizeCheck.FileIn(blueprint.PathOf("manifests/base")) is not null)
        {
            CheckKustomize();
        }
        else if (kind is null)
        {
            CheckPlainManifests();
        }
    }

    private void CheckChart(string field, string relative, bool isRemote)
    {
        var path = blueprint.PathOf(relative);
        if (Path.Exists(path))
        {
            ChartCheck.Run(path, blueprint, problems);
        }
        else
        {
            ReportMissing(field, path, isRemote);
        }
    }

    private void CheckKustomize()
    {
        var folder = blueprint.PathOf(LocalReference ?? "manifests/base");
        if ((KustomizeCheck.FileIn(folder) ?? KustomizeCheck.FileIn(Paths.Join(folder, "base"))) is not { } root)
        {
            ReportMissing(RefField, Paths.Join(folder, "kustomization.yaml"), IsReferenceRemote);
            return;
        }

        var check = new KustomizeCheck(problems);
        var overlays = Blueprint.Sizes.Select(size => KustomizeCheck.FileIn(blueprint.PathOf($"manifests/overlays/{size}")));
        foreach (var file in overlays.OfType<string>().Prepend(root))
        {
            check.CheckKustomization(file);
        }
    }

    private void CheckPlainManifests()
    {
        var files = Paths.ManifestsUnder(blueprint.PathOf("manifests")).ToList();
        files.ForEach(new KustomizeCheck(problems).CheckObjects);
        if (files.Count == 0)
        {
            problems.Add(manifest.Error(
                "spec.manifests", "there is nothing to install; add chart/ or manifests/base beside this file"));
        }
    }

    private void ReportMissing(string field, string path, bool isRemote) => problems.Add(isRemote
        ? manifest.Warning(field, "what it installs is not in this folder and is not fetched, so it is not checked")
        : manifest.Error(field, $"there is nothing to install: {path} does not exist"));
}
