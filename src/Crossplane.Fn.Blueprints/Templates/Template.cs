using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Templates;

/// <summary>Text with <c>{{ actions }}</c> in it, as in a dependency's <c>when</c> and <c>values</c>.</summary>
internal sealed class Template
{
    private readonly List<Expression> parts = [];

    public IEnumerable<Expression> Expressions => parts.SelectMany(part => part.AndDescendants());

    /// <exception cref="TemplateException">The text is not a template.</exception>
    public static Template Parse(string text)
    {
        var template = new Template();
        var position = 0;
        while (text.IndexOf("{{", position, StringComparison.Ordinal) is >= 0 and var start)
        {
            var trimsBefore = text.AsSpan(start).StartsWith("{{- ");
            template.AddText(trimsBefore ? text[position..start].TrimEnd() : text[position..start]);
            position = start + (trimsBefore ? "{{-" : "{{").Length;
            template.parts.Add(ExpressionParser.Parse(text, ref position));
            if (text.AsSpan(0, position).EndsWith("-}}"))
            {
                position = text.Length - text.AsSpan(position).TrimStart().Length;
            }
        }

        template.AddText(text[position..]);
        return template;
    }

    /// <summary>Reads a <c>when</c>: true, false, or one action with nothing around it.</summary>
    /// <exception cref="TemplateException">It is anything else.</exception>
    public static Expression ParseCondition(JsonNode when)
    {
        var text = when.ToString().Trim();
        if (bool.TryParse(text, out var constant))
        {
            return new Literal(constant);
        }

        return Parse(text).parts is [var condition] && text.StartsWith("{{", StringComparison.Ordinal)
            ? condition
            : throw new TemplateException(
                "must be one condition in braces, such as \"{{ .config.postgres.mode == 'embedded' }}\"");
    }

    /// <summary>An action that stands alone keeps its type. What the scope holds is never read as a template itself.</summary>
    /// <exception cref="TemplateException">An action has no value, or none that fits into text.</exception>
    public JsonNode Render(JsonObject scope) => parts is [var only]
        ? ValueOf(only, scope).DeepClone()
        : string.Concat(parts.Select(part => TextOf(part, scope)));

    private static JsonNode ValueOf(Expression part, JsonObject scope) => part.Evaluate(scope)
        ?? throw new TemplateException($"{NameOf(part)} has no value; set it in the config, or give it a default");

    private static string TextOf(Expression part, JsonObject scope) => ValueOf(part, scope) is JsonValue value
        ? value.AsText() ?? value.ToJsonString()
        : throw new TemplateException($"{NameOf(part)} is a list or an object, so it must stand alone, with no text around it");

    private static string NameOf(Expression part) =>
        part.AndDescendants().OfType<Reference>().FirstOrDefault()?.ToString() ?? "the action";

    private void AddText(string text)
    {
        if (text.Length > 0)
        {
            parts.Add(new Literal(text));
        }
    }
}
