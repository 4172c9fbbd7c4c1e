using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Checks;
using Crossplane.Fn.Blueprints.Config;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>An Application's config, layer by layer.</summary>
/// <param name="User">What the user wrote.</param>
/// <param name="Chosen">That, over the size's overlay.</param>
/// <param name="Effective">That, over the schema's defaults.</param>
internal sealed record LayeredConfig(JsonObject User, JsonObject Chosen, JsonObject Effective)
{
    public static LayeredConfig Read(TextFile file, JsonNode? overlay, ConfigSchema schema, ICollection<Problem> problems)
    {
        var document = ReadDocument(file, problems);
        var user = document.Json;
        if (problems.HasErrors())
        {
            return new LayeredConfig([], [], []);
        }

        var offered = new ConfigDefaults(schema).AppliedTo(JsonTree.Merge(schema.Tree.Declared(overlay), user));
        problems.AddRange(schema.Validate(offered).Select(violation => document.Error(violation.Path, violation.Message)));
        if (!problems.HasErrors())
        {
            problems.AddRange(
                Unknown(user, overlay, [], schema.Tree).Select(field => document.Warning(field.Path, field.Message)));
            problems.AddRange(Secrets.In(document, user).Select(secret => secret with { IsWarning = true }));
        }

        var chosen = JsonTree.Merge(overlay, user);
        return new LayeredConfig(user, chosen, JsonTree.Merge(chosen, offered));
    }

    private static Document ReadDocument(TextFile file, ICollection<Problem> problems)
    {
        var documents = YamlReader.Read(file, problems);
        var isBlank = file.Text.Split('\n').All(line => line.Trim() is "" or "---" or ['#', ..]);
        if (documents.Count != 1 && !isBlank && !problems.HasErrors())
        {
            problems.Add(new Problem(
                new Location(file.Name), "", "must hold one object, with lines such as domain: blog.example"));
        }

        return documents is [var only] ? only : Document.Empty(file.Name);
    }

    // JSON Schema lets unknown fields through, so a misspelt one would leave the default in force without a word.
    private static IEnumerable<Violation> Unknown(JsonNode? user, JsonNode? overlay, string[] path, SchemaTree tree)
    {
        var views = tree.At(path);
        var known = SchemaTree.FieldNames(views).Union(overlay.Fields().Select(entry => entry.Key)).ToList();
        return user.Fields().SelectMany(entry => known.Contains(entry.Key) || !SchemaTree.ListFields(views)
            ? Unknown(entry.Value, overlay.Field(entry.Key), [.. path, entry.Key], tree)
            : [new Violation(string.Join('.', [.. path, entry.Key]), NotAmong(known, entry.Key))]);
    }

    private static string NotAmong(List<string> known, string name) =>
        $"is not in the Blueprint's configSchema{Spelling.Hint(name, known)}";
}
