using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <param name="Value">Null if it is not known.</param>
/// <param name="SetAt">Where the value is written.</param>
/// <param name="Fingerprint">For an unknown value: changes with whatever the repository says of it.</param>
internal sealed record Variable(string? Value, Location? SetAt = null, string Fingerprint = "")
{
    public static Variable Unknown { get; } = new(Value: null);
}

/// <summary>Puts Flux's variables into one object, and notes those that are not known.</summary>
internal sealed partial class PostBuild
{
    private readonly Document document;
    private readonly Func<string, Variable?> variableNamed;
    private readonly ICollection<Problem> problems;
    private readonly List<UnknownField> unknowns = [];
    private readonly Dictionary<string, Location> setAt = [];

    private PostBuild(Document document, Func<string, Variable?> variableNamed, ICollection<Problem> problems) =>
        (this.document, this.variableNamed, this.problems) = (document, variableNamed, problems);

    /// <param name="document">As Kustomize built it.</param>
    /// <param name="variableNamed">Null for a variable that is certainly not set.</param>
    /// <param name="problems">Gets a warning for each of those.</param>
    public static Document Apply(Document document, Func<string, Variable?> variableNamed, ICollection<Problem> problems)
    {
        if (!HasDollar(document.Root) || document.Marked($"{FluxKustomization.Group}/substitute") == "disabled")
        {
            return document;
        }

        var pass = new PostBuild(document, variableNamed, problems);
        var root = (YamlMap)pass.Rewrite(document.Root, "")!;
        return new Document(root, field => pass.setAt.TryGetValue(field, out var location) ? location : document.Locate(field))
        {
            Unknowns = [.. document.Unknowns.Concat(pass.unknowns).DistinctBy(unknown => unknown.Path)],
        };
    }

    /// <summary>For an object whose Flux Kustomization is out of sight, if it has one.</summary>
    public static Document ApplyUnknown(Document document) =>
        Apply(document, _ => Variable.Unknown, []) is { Unknowns.Count: > 0 } substituted ? substituted : document;

    private static bool HasDollar(YamlValue value) => value switch
    {
        YamlMap map => map.Fields.Any(field => field.Name.Contains('$', StringComparison.Ordinal) || HasDollar(field.Value)),
        YamlList list => list.Items.Any(HasDollar),
        _ => ((YamlScalar)value).Value.AsText()?.Contains('$', StringComparison.Ordinal) == true,
    };

    private YamlValue? Rewrite(YamlValue value, string path) => value switch
    {
        _ when !HasDollar(value) => value,
        YamlMap map => new YamlMap(
            map.Location,
            [.. map.Fields.Select(field => Rewrite(field, path)).OfType<YamlField>().DistinctBy(field => field.Name)]),
        YamlList list => new YamlList(
            list.Location,
            [.. list.Items.Select((item, index) => Rewrite(item, $"{path}[{index}]")).OfType<YamlValue>()]),
        _ => Rewrite((YamlScalar)value, path),
    };

    private YamlField? Rewrite(YamlField field, string parent)
    {
        var name = RewriteName(field, parent);
        return name is not null && Rewrite(field.Value, JsonTree.Join(parent, name)) is { } value
            ? field with { Name = name, Value = value }
            : null;
    }

    private string? RewriteName(YamlField field, string parent)
    {
        if (!field.Name.Contains('$', StringComparison.Ordinal))
        {
            return field.Name;
        }

        var name = new YamlScalar(field.Location, field.Name, JsonValue.Create(field.Name));
        return Rewrite(name, JsonTree.Join(parent, field.Name))?.ToJson()?.ToString();
    }

    private YamlValue? Rewrite(YamlScalar scalar, string path)
    {
        var written = scalar.Value.AsText() ?? "";
        var isCovered = StandIns.Covers(document, path);
        var unknown = new List<(string Name, Variable Variable, bool HasDefault)>();
        var text = Envsubst.Expand(written, (name, hasDefault) =>
        {
            var variable = variableNamed(name);
            if (variable is { Value: null })
            {
                unknown.Add((name, variable, hasDefault));
                return isCovered ? Placeholder(name, hasDefault) : null;
            }

            Note(variable, name, hasDefault, path, written);
            return variable?.Value ?? "";
        });

        var isGuess = isCovered && unknown.Exists(use => !use.HasDefault);
        var standIn = isGuess ? StandIns.For(path, text) : text;
        if (unknown.Count > 0)
        {
            var fingerprint = string.Join('\n', unknown.Select(use => use.Variable.Fingerprint).Prepend(text));
            var names = string.Join(", ", unknown.Select(use => use.Name));
            unknowns.Add(new UnknownField(path, names, fingerprint, IsLeftOut: standIn is null));
        }

        if (isGuess)
        {
            return standIn is null ? null : new YamlScalar(scalar.Location, written, JsonValue.Create(standIn));
        }

        return NeedsQuotes().IsMatch(written) ? Quoted(text, scalar.Location) : Unquoted(text, scalar.Location);
    }

    // An empty value lets the expression's own default through.
    private static string Placeholder(string name, bool hasDefault) => hasDefault ? "" : StandIns.WordFor(name);

    private void Note(Variable? variable, string name, bool hasDefault, string path, string written)
    {
        if (variable is null && !hasDefault)
        {
            problems.Add(document.Warning(path, $"${{{name}}} is not set, so Flux puts nothing here; add it to postBuild"));
        }
        else if (variable is { SetAt: { } location, Value.Length: > 0 } && WholeVariable().IsMatch(written))
        {
            setAt[path] = location;
        }
    }

    // Flux substitutes in the YAML that Kustomize prints, which has quotes only where it must. "${SIZE}" can become a number.
    private static YamlValue Unquoted(string text, Location location) =>
        YamlReader.Read(new TextFile(location.File, $"value: {text}"), []) is [{ Root.Fields: [var only] }]
            ? only.Value
            : Quoted(text, location);

    private static YamlScalar Quoted(string text, Location location) => new(location, text, JsonValue.Create(text));

    [GeneratedRegex("""^[-?:]( |$)|^[\s,\[\]{}#&*!|>'"%@`]|: | #|[:\s]$|\n""")]
    private static partial Regex NeedsQuotes();

    [GeneratedRegex(@"^\$\{[^}]*\}$")]
    private static partial Regex WholeVariable();
}
