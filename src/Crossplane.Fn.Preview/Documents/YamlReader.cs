using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>Reads YAML and JSON as Kubernetes does, within <see cref="Limits"/>.</summary>
public sealed partial class YamlReader
{
    private readonly TextFile file;
    private readonly ICollection<Problem>? overruled;
    private readonly Parser parser;
    private readonly Dictionary<string, YamlValue> anchors = [];
    private long aliasWeight;
    private int values;

    private YamlReader(TextFile file, ICollection<Problem>? overruled)
    {
        this.file = file;
        this.overruled = overruled;
        // Files that were joined with cat have a byte-order mark before each document.
        parser = new Parser(new StringReader(file.Text.Replace("\n\uFEFF", "\n", StringComparison.Ordinal)));
    }

    /// <summary>
    /// The objects in a file, also those of a top-level list. A file that cannot be read gives one problem and none.
    /// </summary>
    public static IReadOnlyList<Document> Read(TextFile file, ICollection<Problem> problems) =>
        new YamlReader(file, overruled: null).TryRead(problems);

    /// <summary>Helm takes the last of a key that is set twice, and working charts depend on that. It gets a warning.</summary>
    public static IReadOnlyList<Document> ReadAsHelm(TextFile file, ICollection<Problem> problems) =>
        new YamlReader(file, overruled: problems).TryRead(problems);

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
                var root = ReadValue(depth: 0);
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

    private YamlValue ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Expand(alias, depth);
        }

        var start = parser.Consume<NodeEvent>();
        CheckDepth(depth, start);
        if (++values > Limits.Values)
        {
            throw new UnreadableException(At(start.Start), $"the file holds more than {Limits.Values:N0} values; split it");
        }

        var value = start switch
        {
            MappingStart => ReadMap(At(start.Start), depth),
            SequenceStart => ReadList(At(start.Start), depth),
            _ => (YamlValue)ReadScalar((Scalar)start),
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

    private YamlScalar ReadScalar(Scalar scalar)
    {
        var isText = scalar.Tag.IsEmpty
            ? scalar.Style != ScalarStyle.Plain
            : scalar.Tag.Value is not ("tag:yaml.org,2002:int" or "tag:yaml.org,2002:float"
                or "tag:yaml.org,2002:bool" or "tag:yaml.org,2002:null");
        return new YamlScalar(
            At(scalar.Start),
            scalar.Value,
            isText ? JsonValue.Create(scalar.Value) : PlainScalar.Resolve(scalar.Value));
    }

    private YamlList ReadList(Location location, int depth)
    {
        var items = new List<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth + 1));
        }

        return new YamlList(location, items);
    }

    private YamlMap ReadMap(Location location, int depth)
    {
        var fields = new OrderedDictionary<string, YamlField>();
        var inherited = new List<YamlField>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var isMerge = parser.Current is Scalar { Value: "<<", Style: ScalarStyle.Plain };
            var key = ReadValue(depth + 1);
            var name = (key as YamlScalar)?.Text
                ?? throw new UnreadableException(key.Location, "a field's name must be text; quote a value that starts with {{");
            var value = ReadValue(depth + 1);
            if (isMerge)
            {
                inherited.AddRange(FieldsToMerge(value));
            }
            else
            {
                CheckRepeat(fields.GetValueOrDefault(name), key.Location);
                fields[name] = new YamlField(name, key.Location, value);
            }
        }

        inherited.ForEach(entry => fields.TryAdd(entry.Name, entry));
        return new YamlMap(location, [.. fields.Values]);
    }

    private void CheckRepeat(YamlField? earlier, Location again)
    {
        if (earlier is null)
        {
            return;
        }

        if (overruled is null)
        {
            var remedy = "remove one, or put --- between two objects";
            throw new UnreadableException(again, $"{earlier.Name} is already set on line {earlier.Location.Line}; {remedy}");
        }

        var message = $"is set again on line {again.Line}, and Helm takes only that one; remove one of them";
        overruled.Add(new Problem(earlier.Location, earlier.Name, message) { IsWarning = true });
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
