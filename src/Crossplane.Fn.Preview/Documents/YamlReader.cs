using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Reads YAML and JSON as Kubernetes does, within <see cref="Limits"/>.</summary>
public sealed partial class YamlReader
{
    private readonly TextFile file;
    private readonly string text;
    private readonly Parser parser;
    private readonly Dictionary<string, YamlValue> anchors = [];

    // Null when a file is read as kubectl would, for which a key that is set twice is an error.
    private readonly ICollection<Problem>? helmWarnings;

    private long aliasWeight;
    private int values;

    private YamlReader(TextFile file, ICollection<Problem>? helmWarnings)
    {
        this.file = file;
        this.helmWarnings = helmWarnings;
        // Files that were joined with cat have a byte-order mark before each document.
        var joined = file.Text.Replace("\n\uFEFF", "\n", StringComparison.Ordinal);
        // Unlike Helm, kubectl ends the last line, which shows in a block of text that ends the file.
        text = BlockScalars.EmptyLeadingLines(helmWarnings is null && !joined.EndsWith('\n') ? joined + "\n" : joined);
        parser = new Parser(new StringReader(text));
    }

    /// <summary>
    /// The objects in a file, also those of a top-level list. A file that cannot be read gives one problem and none.
    /// </summary>
    public static IReadOnlyList<Document> Read(TextFile file, ICollection<Problem> problems) =>
        new YamlReader(file, helmWarnings: null).TryRead(problems);

    /// <summary>Helm takes the last of a key that is set twice, and working charts depend on that. It gets a warning.</summary>
    public static IReadOnlyList<Document> ReadAsHelm(TextFile file, ICollection<Problem> problems) =>
        new YamlReader(file, helmWarnings: problems).TryRead(problems);

    /// <summary>The objects in a text that is no file, such as a patch in a field. None if it cannot be read.</summary>
    internal static IReadOnlyList<Document> ReadInline(string text) => Read(new TextFile("", text), []);

    private List<Document> TryRead(ICollection<Problem> problems)
    {
        try
        {
            if (file.Fault is null)
            {
                return ReadDocuments();
            }

            problems.Add(file.Fault);
        }
        catch (UnreadableException error)
        {
            problems.Add(error.Problem);
        }

        return [];
    }

    private List<Document> ReadDocuments()
    {
        var documents = new List<Document>();
        try
        {
            parser.Consume<StreamStart>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                anchors.Clear();
                var root = ReadValue(depth: 0, isInBrackets: false);
                var objects = root is YamlList list ? list.Items : [root];
                documents.AddRange(objects.OfType<YamlMap>().Select(map => new Document(map)));
                parser.Consume<DocumentEnd>();
            }
        }
        catch (YamlException error)
        {
            throw Malformed(error.Start, error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner fails in these ways on some unclosed brackets and escapes.
            throw Malformed(parser.Current?.End ?? Mark.Empty, "A bracket, a quote or an escape after this point is broken.");
        }

        return documents;
    }

    // Characters that look like spaces are the likeliest cause, and the parser's own place for them is far off.
    private UnreadableException Malformed(Mark mark, string cause) => FalseSpace().Match(file.Text) is { Success: true } space
        ? new(file.Locate(space.Index), "is not valid YAML: this is a tab or a no-break space; use plain spaces")
        : new(At(mark), $"is not valid YAML. {cause.TrimEnd('.')}. Check the indentation, brackets and quotes");

    private YamlValue ReadValue(int depth, bool isInBrackets)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Expand(alias, depth);
        }

        var start = parser.Consume<NodeEvent>();
        CheckDepth(depth, start);
        CheckKubectlAgrees(start, isInBrackets);
        if (++values > Limits.Values)
        {
            throw new UnreadableException(At(start.Start), $"the file holds more than {Limits.Values:N0} values; split it");
        }

        var value = start switch
        {
            MappingStart map => ReadMap(At(start.Start), depth, map.Style == MappingStyle.Flow),
            SequenceStart list => ReadList(At(start.Start), depth, list.Style == SequenceStyle.Flow),
            _ => (YamlValue)ScalarReader.Read((Scalar)start, At(start.Start)),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = value;
        }

        return value;
    }

    private YamlValue Expand(AnchorAlias alias, int depth)
    {
        if (!anchors.TryGetValue(alias.Value.Value, out var value))
        {
            throw new UnreadableException(At(alias.Start), "this alias has no complete anchor before it in the same document");
        }

        CheckDepth(depth + value.Height, alias);
        aliasWeight += value.Weight;
        return aliasWeight <= Limits.AliasMebibytes << 20
            ? value
            : throw new UnreadableException(
                At(alias.Start),
                $"aliases add more than {Limits.AliasMebibytes} MiB; split the file");
    }

    private void CheckDepth(int depth, ParsingEvent at)
    {
        if (depth > Limits.Depth)
        {
            throw new UnreadableException(At(at.Start), $"is nested more than {Limits.Depth} levels deep; flatten it");
        }
    }

    // These are valid YAML, but kubectl and Helm refuse them or read something else.
    private void CheckKubectlAgrees(NodeEvent node, bool isInBrackets)
    {
        if (!node.Anchor.IsEmpty && !node.Anchor.Value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_'))
        {
            throw new UnreadableException(At(node.Start), "kubectl misreads this anchor; name it with letters, digits, - and _");
        }

        if (isInBrackets && node is Scalar { Style: ScalarStyle.Plain } word && word.Value.Contains('?'))
        {
            throw new UnreadableException(At(node.Start), "kubectl misreads a ? between brackets; put this value in quotes");
        }
    }

    private YamlList ReadList(Location location, int depth, bool isInBrackets)
    {
        var items = new List<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth + 1, isInBrackets));
        }

        return new YamlList(location, items);
    }

    private YamlMap ReadMap(Location location, int depth, bool isInBrackets)
    {
        var fields = new OrderedDictionary<string, YamlField>();
        var inherited = new List<YamlField>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var isMerge = parser.Current is Scalar { Value: "<<", Style: ScalarStyle.Plain };
            var field = ReadField(depth + 1, isInBrackets);
            if (isMerge)
            {
                inherited.AddRange(FieldsToMerge(field.Value));
            }
            else
            {
                CheckRepeat(fields.GetValueOrDefault(field.Name), field);
                fields[field.Name] = field;
            }
        }

        inherited.ForEach(entry => fields.TryAdd(entry.Name, entry));

        // The parser has no place for the pair in [a: b], and says that it is at the start of the file.
        var isUnplaced = isInBrackets && location is { Line: 1, Column: 1 } && depth > 0 && fields.Count > 0;
        return new YamlMap(isUnplaced ? fields.GetAt(0).Value.Location : location, [.. fields.Values]);
    }

    private YamlField ReadField(int depth, bool isInBrackets)
    {
        // In {a:, b: 1} kubectl takes the colon for a part of the name.
        var keepsColon = isInBrackets
            && parser.Current is Scalar { Style: ScalarStyle.Plain } word
            && text.AsSpan((int)word.End.Index) is [':', ',' or '}' or ']', ..];
        var key = ReadValue(depth, isInBrackets);
        if (key is not YamlScalar scalar)
        {
            throw new UnreadableException(key.Location, "a field's name must be text; quote a value that starts with {{");
        }

        var name = keepsColon ? scalar.Text + ":" : ScalarReader.NameOf(scalar);
        return new YamlField(name, key.Location, ReadValue(depth, isInBrackets))
        {
            Spelling = name == scalar.Text ? null : scalar.Text,
        };
    }

    private void CheckRepeat(YamlField? earlier, YamlField again)
    {
        if (earlier is null)
        {
            return;
        }

        if (helmWarnings is null)
        {
            var remedy = earlier.Spelling == again.Spelling
                ? "remove one, or put --- between two objects"
                : $"kubectl reads {again.Spelling ?? earlier.Spelling} as {again.Name}, so put it in quotes";
            var fault = $"{earlier.Name} is already set on line {earlier.Location.Line}; {remedy}";
            throw new UnreadableException(again.Location, fault);
        }

        var message = $"is set again on line {again.Location.Line}, and Helm takes only that one; remove one of them";
        helmWarnings.Add(new Problem(earlier.Location, earlier.Name, message) { IsWarning = true });
    }

    private static IEnumerable<YamlField> FieldsToMerge(YamlValue value) => value switch
    {
        YamlMap map => map.Fields,
        YamlList list => list.Items.SelectMany(FieldsToMerge),
        _ => throw new UnreadableException(value.Location, "<< takes an alias of an object, or a list of them"),
    };

    private Location At(Mark mark) => new(file.Name, (int)mark.Line, (int)mark.Column);

    [GeneratedRegex(@"(?<=^ {0,200})[\t\u00A0](?=[\t\u00A0 ]*[\w-])|(?<=:)\u00A0", RegexOptions.Multiline)]
    private static partial Regex FalseSpace();
}
