using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Kustomize;

/// <summary>A Kustomize patch, read only to tell what it may touch and where it says so. Kustomize applies it.</summary>
/// <param name="Target">Its selector, if it has one.</param>
/// <param name="Parts">The objects of a strategic merge, or the operations of a JSON patch.</param>
internal sealed partial record Patch(JsonNode? Target, IReadOnlyList<Document> Parts)
{
    public string Fingerprint => Fingerprints.Of(Parts.Select(part => part.Json).Prepend(Target));

    /// <summary>The names of the objects that it is for; null stands for any.</summary>
    public IEnumerable<string?> Names =>
        Target is null ? Parts.Select(part => (string?)part.Name) : [Target.Field("name").AsText()];

    /// <summary>A patch that is the text of a field. Its parts know their lines in that field's file.</summary>
    public static Patch Inline(JsonNode? target, string text, Document holder, string field)
    {
        var isBlock = text.Contains('\n', StringComparison.Ordinal) || text.StartsWith("- ", StringComparison.Ordinal);
        Location InFile(Location inText)
        {
            // A block is taken to start on the next line, indented by two more spaces than its key.
            var key = holder.Locate(field);
            return isBlock ? new Location(key.File, key.Line + inText.Line, key.Column + 1 + inText.Column) : key;
        }

        var parts = YamlReader.ReadInline(text);
        return new Patch(target, [.. parts.Select(part => new Document(part.Root, inner => InFile(part.Locate(inner))))]);
    }

    /// <summary>Whether it could change an object of a kind that <paramref name="isWanted"/> accepts.</summary>
    public bool MayTarget(Func<string, bool> isWanted)
    {
        if (Target is null)
        {
            return Parts.Any(part => isWanted(part.Kind));
        }

        // A selector without a kind, or with a pattern for one, may match any.
        var kind = Target.Field("kind").AsText();
        return kind is null || !Word().IsMatch(kind) || isWanted(kind);
    }

    /// <summary>Settings that it would put into a Composition.</summary>
    public IEnumerable<Document> Settings() =>
        from part in Parts
        from found in part.Json.Walk()
        where found.Value.Field("apiVersion").AsText() == Api.InputVersion
        where found.Value.Field("kind").AsText() == Api.Settings
        select new Document((YamlMap)part.ValueAt(found.Path)!, field => part.Locate(JsonTree.Join(found.Path, field)));

    /// <summary>Where it gives a field of a built object the value that it has; null if it does not.</summary>
    public Location? Locate(Document built, string firstName, string field)
    {
        // A patch names an object as it was before the prefixes and suffixes of outer overlays.
        bool IsNamed(string name) => name == built.Name
            || (built.Name.Contains(name, StringComparison.Ordinal) && name.Contains(firstName, StringComparison.Ordinal));

        var name = Target.Field("name").AsText();
        var isForAnother = name is not null && Word().IsMatch(name) && !IsNamed(name);
        if (isForAnother || !MayTarget(kind => kind == built.Kind))
        {
            return null;
        }

        return Parts.Where(part => Target is not null || (part.Kind == built.Kind && IsNamed(part.Name)))
            .Select(part => part.TextAt("op") is null ? InMerge(part, built, field) : InOperation(part, built, field))
            .LastOrDefault(location => location is not null);
    }

    private static bool Gives(YamlValue? written, YamlValue? built) => (written, built) switch
    {
        (YamlScalar one, YamlScalar other) => JsonNode.DeepEquals(one.Value, other.Value),
        (YamlScalar { Value: null }, null) => true,
        _ => written is not null && written.GetType() == built?.GetType(),
    };

    private static Location? InOperation(Document operation, Document built, string field)
    {
        var path = FieldOf(operation.TextAt("path") ?? "");

        // A path that ends in /- appends to a list, so it may stand for any item.
        if (path.EndsWith(".-", StringComparison.Ordinal) && field.StartsWith($"{path[..^2]}[", StringComparison.Ordinal))
        {
            path = field[..(field.IndexOf(']', path.Length - 2) + 1)];
        }

        if (!field.StartsWith(path, StringComparison.Ordinal) || field[path.Length..] is not ("" or ['.' or '[', ..]))
        {
            return null;
        }

        var within = "value" + field[path.Length..];
        return operation.TextAt("op") switch
        {
            "remove" when built.ValueAt(field) is null => operation.Locate("path"),
            "add" or "replace" when Gives(operation.ValueAt(within), built.ValueAt(field)) =>
                operation.Locate(field == path && operation.ValueAt("value") is not YamlScalar ? "path" : within),
            "move" or "copy" => operation.Locate("path"),
            _ => null,
        };
    }

    private static string FieldOf(string pointer) => pointer.Split('/').Skip(1)
        .Select(name => name is [_, ..] && name.All(char.IsAsciiDigit) ? $"[{name}]" : name.Replace("~1", "/").Replace("~0", "~"))
        .Aggregate("", JsonTree.Join);

    private static Location? InMerge(Document merge, Document built, string field) =>
        Gives(merge.ValueAt(field), built.ValueAt(field)) ? merge.Locate(field) : null;

    [GeneratedRegex(@"^[\w-]+$")]
    private static partial Regex Word();
}
