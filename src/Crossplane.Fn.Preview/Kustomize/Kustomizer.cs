using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>What came of a build.</summary>
/// <param name="Objects">None if it did not succeed.</param>
/// <param name="Failure">What Kustomize said against the files.</param>
/// <param name="Obstacle">Why Kustomize could not be asked.</param>
internal sealed record BuildResult(IReadOnlyList<Document> Objects, string? Failure = null, string? Obstacle = null);

/// <summary>Runs the installed Kustomize. The same files are built only once, whichever revision they come from.</summary>
internal sealed class Kustomizer
{
    private const string NotInstalled = "it takes Kustomize 4.5 or later; put kustomize or kubectl on the PATH";

    private readonly Dictionary<string, BuildResult> results = [];
    private readonly Lazy<(InstalledProgram Program, string Command)?> installed = new(Find);

    public BuildResult Build(Staging staging)
    {
        if (installed.Value is not var (program, command))
        {
            return new BuildResult([], Obstacle: NotInstalled);
        }

        var paths = staging.Overlays.Select(overlay => overlay.File).Concat(staging.Copied).Concat(staging.Blank);
        var top = staging.Folder.Upwards().First(folder => paths.All(path => path.IsWithin(folder)));
        var files = ContentOf(staging, top);
        var key = $"{staging.Folder.From(top)}:{HashOf(files)}";
        if (!results.TryGetValue(key, out var result))
        {
            results[key] = result = Run(program, command, files, staging.Folder.From(top));
        }

        return result;
    }

    private static (InstalledProgram, string)? Find()
    {
        if (InstalledProgram.Find("kustomize") is { } kustomize)
        {
            return (kustomize, "build");
        }

        return InstalledProgram.Find("kubectl") is { } kubectl ? (kubectl, "kustomize") : null;
    }

    private static SortedDictionary<string, byte[]> ContentOf(Staging staging, string top)
    {
        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        var folders = staging.Overlays.Select(overlay => overlay.Folder).ToHashSet();
        foreach (var path in staging.Copied.Where(path => !(KustomizationFile.IsOne(path) && folders.Contains(path.Parent()))))
        {
            using var stream = staging.Checkout.Tree.Open(path);
            using var content = new MemoryStream();
            stream.CopyTo(content);
            files[path.From(top)] = content.ToArray();
        }

        foreach (var path in staging.Blank)
        {
            files[path.From(top)] = [];
        }

        foreach (var overlay in staging.Overlays)
        {
            // Each object then says which file it came from. This also keeps a kustomization with no entries valid.
            var staged = overlay.Json.DeepClone();
            staged["buildMetadata"] = new JsonArray("originAnnotations");
            files[overlay.File.From(top)] = Encoding.UTF8.GetBytes(YamlWriter.ToText(staged));
        }

        return files;
    }

    private static string HashOf(SortedDictionary<string, byte[]> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (name, content) in files)
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{name}\0{content.Length}\0"));
            hash.AppendData(content);
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }

    private static BuildResult Run(
        InstalledProgram program, string command, SortedDictionary<string, byte[]> files, string folder)
    {
        var temporary = Directory.CreateTempSubdirectory("openova-compose-");
        try
        {
            var copy = temporary.CreateSubdirectory("files").FullName;
            foreach (var (name, content) in files)
            {
                Directory.CreateDirectory(copy.Then(name).Parent());
                File.WriteAllBytes(copy.Then(name), content);
            }

            // Flux lets a kustomization read files above its folder. The copy holds only those that are in the repository.
            string[] arguments = [command, "--load-restrictor=LoadRestrictionsNone", copy.Then(folder)];
            var start = program.StartInfo(temporary.FullName, arguments);
            CutOffNetwork(start);
            return InstalledProgram.Run(start, TimeSpan.FromMinutes(Limits.BuildMinutes)) switch
            {
                null => new BuildResult([], Obstacle: $"Kustomize took more than {Limits.BuildMinutes} minutes; split it"),
                { HasSucceeded: true } result => Parse(result.Output),
                { Error: var error } when IsTooOld(error) => new BuildResult([], Obstacle: NotInstalled),
                { Error: var error } => new BuildResult([], Failure: error.Replace(copy + Path.DirectorySeparatorChar, "")),
            };
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    // No remote address is staged. Should one get through, Git has no protocol to use, and HTTP a proxy that cannot exist.
    private static void CutOffNetwork(ProcessStartInfo start)
    {
        start.Environment["GIT_ALLOW_PROTOCOL"] = "none";
        start.Environment["KUBECTL_KUBERC"] = "false";
        foreach (var name in new[] { "HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy" })
        {
            start.Environment[name] = "http://127.0.0.1:0";
        }

        start.Environment.Remove("NO_PROXY");
        start.Environment.Remove("no_proxy");
    }

    private static bool IsTooOld(string error) =>
        error.Contains("unknown flag", StringComparison.Ordinal)
        || error.Contains("unknown field \"buildMetadata\"", StringComparison.Ordinal);

    // Each object is read by itself, so that the limits of a file do not apply to a whole cluster. CRDs are large, and not ours.
    private static BuildResult Parse(string output)
    {
        var faults = new List<Problem>();
        List<Document> objects =
        [
            .. output.Split("\n---\n")
                .Where(text => !text.Contains("\nkind: CustomResourceDefinition\n", StringComparison.Ordinal))
                .SelectMany(text => YamlReader.Read(new TextFile("", text + "\n"), faults)),
        ];
        return faults is [var fault, ..]
            ? new BuildResult([], Obstacle: $"an object that it yields {fault.Message}")
            : new BuildResult(objects);
    }
}
