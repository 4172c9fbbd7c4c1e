using System.Globalization;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>One YAML or JSON object from a user's file.</summary>
public sealed class Document
{
    private readonly YamlMap root;
    private readonly Func<string, Location>? trace;

    /// <param name="root">Its content.</param>
    /// <param name="trace">For an object that was built from several files: where a field of it was written.</param>
    internal Document(YamlMap root, Func<string, Location>? trace = null)
    {
        this.root = root;
        this.trace = trace;
        ApiVersion = TextOf(root, "apiVersion");
        Kind = TextOf(root, "kind");
    }

    public JsonObject Json => field ??= root.ToJson().AsObject();

    public Location Location => Locate("");

    public string ApiVersion { get; }

    public string Kind { get; }

    public string Group => ApiVersion.Split('/') is [var group, _, ..] ? group : "";

    public string Name => TextAt("metadata.name") ?? "";

    public string? Namespace => TextAt("metadata.namespace") is { Length: > 0 } name ? name : null;

    /// <summary>The fields that depend on a variable whose value the repository does not tell.</summary>
    internal IReadOnlyList<UnknownField> Unknowns { get; init; } = [];

    /// <summary>For an object that a claim composes: which one it is, since its problems point at other objects' lines.</summary>
    internal string? Subject { get; init; }

    /// <summary>For such an object: where a field's name is written, since its value may come from elsewhere.</summary>
    internal Func<string, Location>? LocateName { get; init; }

    internal YamlMap Root => root;

    /// <summary>Stands for a file that holds nothing.</summary>
    public static Document Empty(string file) => new(new YamlMap(new Location(file), []));

    /// <summary>
    /// Where a field such as <c>spec.regions[1]</c> is written; for a missing one, where its nearest parent is.
    /// </summary>
    public Location Locate(string field) => trace?.Invoke(field) ?? Find(field).Location;

    /// <summary>A scalar as it was typed: <c>1.10</c> or <c>no</c>, where its value is 1.1 or false.</summary>
    public string? SpellingOf(string field) => (Find(field).Value as YamlScalar)?.Text;

    public Problem Error(string field, string message) => new(Locate(field), field, message) { Subject = Subject };

    public Problem Warning(string field, string message) => Error(field, message) with { IsWarning = true };

    /// <summary>The objects in a list, as kubectl prints it, or else this document.</summary>
    public IEnumerable<Document> Flatten() =>
        Kind.EndsWith("List", StringComparison.Ordinal) && Find("items").Value is YamlList list
            ? list.Items.OfType<YamlMap>().Select(item => new Document(item))
            : [this];

    /// <summary>The value of an annotation or, failing that, of a label.</summary>
    public string? Marked(string key) => TextAt($"metadata.annotations.{key}") ?? TextAt($"metadata.labels.{key}");

    /// <summary>Whether a fault in this field may be only that of the value that stands in for a variable.</summary>
    public bool IsUnknown(string field) => Unknowns.Any(unknown => unknown.Path == field);

    internal YamlValue? ValueAt(string field) => Find(field).Value;

    internal string? TextAt(string field) => (Find(field).Value as YamlScalar)?.Value.AsText();

    /// <summary>The same object with one field set by another file.</summary>
    internal Document With(string[] names, string text, Location setAt)
    {
        var path = string.Join('.', names);
        var edited = root.With(names, new YamlScalar(setAt, text, JsonValue.Create(text)));
        return new Document(edited, field => field == path ? setAt : Locate(field)) { Unknowns = Unknowns };
    }

    private static string TextOf(YamlMap map, string name) =>
        (map.Fields.FirstOrDefault(entry => entry.Name == name)?.Value as YamlScalar)?.Text ?? "";

    private (Location Location, YamlValue? Value) Find(string path)
    {
        var (location, value) = (root.Location, (YamlValue)root);
        while (path.Length > 0)
        {
            if (value is YamlMap map && FirstField(map, path) is { } found)
            {
                (location, value, path) = (found.Location, found.Value, path[found.Name.Length..].TrimStart('.'));
            }
            else if (value is YamlList list && FirstIndex(path) is { } index && index < list.Items.Count)
            {
                (location, value) = (list.Items[index].Location, list.Items[index]);
                path = path[(path.IndexOf(']', StringComparison.Ordinal) + 1)..].TrimStart('.');
            }
            else
            {
                return (location, null);
            }
        }

        return (location, value);
    }

    // A name may hold dots itself, as labels and PostgreSQL parameters do, so the longest one that fits is meant.
    private static YamlField? FirstField(YamlMap map, string path) => map.Fields
        .Where(entry => path.StartsWith(entry.Name, StringComparison.Ordinal))
        .Where(entry => path.Length == entry.Name.Length || path[entry.Name.Length] is '.' or '[')
        .MaxBy(entry => entry.Name.Length);

    private static int? FirstIndex(string path) =>
        path[0] == '[' && path.IndexOf(']', StringComparison.Ordinal) is > 0 and var end
        && int.TryParse(path.AsSpan(1, end - 1), NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? index
            : null;
}
