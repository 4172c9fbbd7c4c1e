using Crossplane.Fn.Cli.Documents;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Crossplane.Fn.Cli.Blueprints.Charts;

/// <summary>YAML forbids setting a key twice, but Helm takes the last one, and working charts depend on that.</summary>
internal static class RepeatedKeys
{
    /// <summary>Reads a file as Helm does, with a warning for each value that is overruled.</summary>
    public static IReadOnlyList<Document> Read(TextFile file, ICollection<Problem> problems)
    {
        var faults = new List<Problem>();
        var documents = YamlReader.Read(file, faults);
        return faults.Count == 0 ? documents : YamlReader.Read(WithoutOverruled(file, problems), problems);
    }

    // Blanks them rather than removing them, so that lines and columns stay right.
    private static TextFile WithoutOverruled(TextFile file, ICollection<Problem> problems)
    {
        var text = file.Text.ToCharArray();
        foreach (var keys in KeysOfEachMap(file))
        {
            var last = keys.GroupBy(key => key.Value).ToDictionary(same => same.Key, same => same.Last());
            foreach (var (key, next) in keys.Zip(keys.Skip(1)).Where(pair => IsOverruled(pair.First, last)))
            {
                var location = new Location(file.Name, (int)key.Start.Line, (int)key.Start.Column);
                var message =
                    $"is set again on line {last[key.Value].Start.Line}, and Helm takes only that one; remove one of them";
                problems.Add(new Problem(location, key.Value, message) { IsWarning = true });
                for (var index = key.Start.Index; index < next.Start.Index; index++)
                {
                    text[index] = text[index] == '\n' ? '\n' : ' ';
                }
            }
        }

        return file with { Text = new string(text) };
    }

    private static bool IsOverruled(Scalar key, Dictionary<string, Scalar> last) => key.Value != "<<" && last[key.Value] != key;

    private static List<List<Scalar>> KeysOfEachMap(TextFile file)
    {
        var maps = new List<List<Scalar>>();
        var open = new Stack<List<ParsingEvent>>([[]]);
        var parser = new Parser(new StringReader(file.Text));
        try
        {
            while (file.Fault is null && open.Count <= Limits.Depth && parser.MoveNext())
            {
                if (parser.Current is NodeEvent or AnchorAlias)
                {
                    open.Peek().Add(parser.Current);
                }

                switch (parser.Current)
                {
                    case MappingStart or SequenceStart:
                        open.Push([]);
                        break;
                    case MappingEnd:
                        maps.Add([.. open.Pop().Where((_, index) => index % 2 == 0).OfType<Scalar>()]);
                        break;
                    case SequenceEnd:
                        open.Pop();
                        break;
                }
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // YamlReader reports what is wrong.
        }

        return maps;
    }
}
