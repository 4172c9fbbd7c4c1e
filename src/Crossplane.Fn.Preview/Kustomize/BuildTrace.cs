using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>Leads from what Kustomize printed back to the lines that a person must edit.</summary>
internal sealed partial class BuildTrace(Staging staging)
{
    private const string OriginAnnotation = "config.kubernetes.io/origin";
    private const int MaxMessageLength = 400;

    private readonly Dictionary<string, ILookup<(string Kind, string Name), Document>> objectsByFile = [];

    /// <summary>The object without Kustomize's note of its origin, and with the places of its fields.</summary>
    public Document Traced(Document built)
    {
        var origin = OriginOf(built);
        var root = built.Root.With(["metadata", "annotations", OriginAnnotation], null);
        return new Document(root, field => Locate(built, origin, field));
    }

    /// <summary>Kustomize names no lines, so a file that cannot be read here is the better answer.</summary>
    public Problem Explain(string failure)
    {
        var files = staging.Copied.Where(ManifestFiles.HasManifestExtension).Select(staging.Checkout.Read).ToList();
        bool IsNamed(string path) => failure.Contains(Path.GetFileName(path), StringComparison.Ordinal);
        if (files.Find(file => file.Fault is not null && IsNamed(file.Path)) is { Fault: { } fault })
        {
            return fault;
        }

        var location = FileNamedIn(Unframed(failure), files) ?? PatchNamedIn(failure) ?? OverlayNamedIn(failure);
        return new Problem(location, "", $"Kustomize cannot build this: {CauseIn(failure)}");
    }

    private static string CauseIn(string failure)
    {
        // Kustomize may quote a generator's values or a whole patch, and either may be a secret.
        if (GeneratorValues().IsMatch(failure))
        {
            return "a generator has a literal, or a line in its env file, that is not KEY=VALUE, or has a key twice";
        }

        var withoutQuotations = Quotation().Replace(Unframed(failure), "…");
        var cause = Noise().Replace(withoutQuotations, "").ReplaceLineEndings(" ").Trim();
        return cause.Length > MaxMessageLength ? $"…{cause[^MaxMessageLength..]}" : cause;
    }

    private static string Unframed(string failure) => LogFrame().Replace(failure, "${cause}").Replace("\\\"", "\"");

    private static Location? FileNamedIn(string failure, List<ParsedFile> files)
    {
        bool IsNamed(string name) => failure.Contains($"/{name}':", StringComparison.Ordinal)
            || failure.Contains($"{name}\"]", StringComparison.Ordinal);

        return files.Find(file => IsNamed(Path.GetFileName(file.Path))) is { } named ? new Location(named.Content.Name) : null;
    }

    private Location? PatchNamedIn(string failure) =>
        staging.Patches.SelectMany(patch => patch.Parts).LastOrDefault(part => IsNamedIn(failure, part))?.Location;

    // Kustomize names an operation by its path, and a strategic merge by the kind and the name that it is for.
    private static bool IsNamedIn(string failure, Document patchPart)
    {
        if (patchPart.TextAt("path") is { } path)
        {
            return failure.Contains(path, StringComparison.Ordinal);
        }

        return failure.Contains("patch", StringComparison.OrdinalIgnoreCase)
            && failure.Contains($" {patchPart.Kind}.", StringComparison.Ordinal)
            && failure.Contains($"/{patchPart.Name}.", StringComparison.Ordinal);
    }

    private Location OverlayNamedIn(string failure)
    {
        bool IsNamed(Overlay overlay) => failure.Contains($"{Path.GetFileName(overlay.Folder)}'", StringComparison.Ordinal);
        return staging.Overlays.Find(IsNamed)?.Written.Location ?? staging.Location;
    }

    private Document? OriginOf(Document built)
    {
        var note = YamlReader.ReadInline(built.Marked(OriginAnnotation) ?? "") is [var only] ? only : null;
        var relative = note?.TextAt("path") ?? note?.TextAt("configuredIn");
        var path = relative is null ? null : staging.Folder.Then(relative);
        if (path is null || !staging.Checkout.Tree.IsFile(path))
        {
            return null;
        }

        var written = staging.Checkout.Read(path).Documents;
        if (written.Count < 2)
        {
            return written is [var single] ? single : null;
        }

        if (!objectsByFile.TryGetValue(path, out var objects))
        {
            objectsByFile[path] = objects = written.ToLookup(document => (document.Kind, document.Name));
        }

        var named = Stems(built.Name).Select(name => objects[(built.Kind, name)]).FirstOrDefault(found => found.Any());
        return named?.MaxBy(document => document.Namespace == built.Namespace)
            ?? written.FirstOrDefault(document => document.Kind == built.Kind);
    }

    /// <summary>What a name may have been before it got prefixes and suffixes, the longest first.</summary>
    private static IEnumerable<string> Stems(string name) =>
        from cut in Enumerable.Range(0, name.Length)
        from start in Enumerable.Range(0, cut + 1)
        select name.Substring(start, name.Length - cut);

    private Location Locate(Document built, Document? origin, string field)
    {
        var (value, written) = (built.ValueAt(field), origin?.ValueAt(field));

        // Several files may add to an object or a list, so it is placed where it begins.
        var isWrittenSection = value is YamlMap or YamlList && written is not null;
        if (field.Length == 0 || isWrittenSection)
        {
            return origin?.Locate(field) ?? staging.Location;
        }

        var isAsWritten = value is YamlScalar scalar && written is YamlScalar same && scalar.Text == same.Text;

        // A patch repeats the name and the namespace only to say which object it is for.
        var keepsItsName = isAsWritten && field.StartsWith("metadata.name", StringComparison.Ordinal);
        if (!keepsItsName && LastPatchOf(built, origin?.Name ?? "", field) is { } patch)
        {
            return patch;
        }

        if (value is not null && !isAsWritten && LastTransformerOf(field) is { } transformer)
        {
            return transformer;
        }

        return written is null ? Locate(built, origin, ParentOf(field)) : origin!.Locate(field);
    }

    private static string ParentOf(string field) => field[..Math.Max(0, field.LastIndexOfAny(['.', '[']))];

    private Location? LastPatchOf(Document built, string firstName, string field) =>
        staging.Patches.Select(patch => patch.Locate(built, firstName, field)).LastOrDefault(location => location is not null);

    private Location? LastTransformerOf(string field)
    {
        string[] names = field switch
        {
            "metadata.name" => ["namePrefix", "nameSuffix", "replacements"],
            "metadata.namespace" => ["namespace", "replacements"],
            _ => ["replacements"],
        };
        return staging.Overlays
            .SelectMany(overlay => names.Where(overlay.Json.ContainsKey).Select(name => (Location?)overlay.Locate(name)))
            .LastOrDefault();
    }

    [GeneratedRegex(@"`[^`]*`|\[patch: "".*""\]", RegexOptions.Singleline)]
    private static partial Regex Quotation();

    [GeneratedRegex("literal source|env source")]
    private static partial Regex GeneratorValues();

    // Some versions of kubectl print the error as a line of their log.
    [GeneratedRegex("""^E\d[^\n]*? err=["<](?<cause>.*)[">]\s*\z""", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex LogFrame();

    // Warnings, and the chain of folders that led to the cause.
    [GeneratedRegex(
        """^#.*|^error: |accumulating \w+: |accumulation err='|recursed accumulation of path '[^']*': |"""
            + """accumulating resources from '[^']*': ('[^']*' must resolve to a file': |read [^']*: is a directory': )?|"""
            + "': must build at directory.*",
        RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Noise();
}
