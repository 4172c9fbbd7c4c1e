using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Schemas;

/// <summary>
/// Holds a value to its schema as the API server would, with unknown fields refused. A field's description serves as the
/// remedy. Only words chosen from a list are quoted back, since a password may have been pasted anywhere.
/// </summary>
public sealed partial class SchemaCheck(Document document, ICollection<Problem> problems)
{
    public void Check(JsonNode? value, Schema schema, string path)
    {
        if (value is null && (schema.IsNullable || schema.Type is null))
        {
            return;
        }

        if ((WrongType(value, schema, path) ?? WrongChoice(value, schema) ?? WrongShape(value, schema)) is { } fault)
        {
            problems.Add(document.Error(path, fault));
        }
        else if (value is JsonObject map)
        {
            CheckFields(map, schema, path);
        }
        else if (value is JsonArray list)
        {
            CheckItems(list, schema, path);
        }
    }

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    private static string Explained(string fault, Schema schema) => schema.Description is { } text ? $"{fault}. {text}" : fault;

    private void CheckFields(JsonObject map, Schema schema, string path)
    {
        foreach (var name in schema.Required.Where(name => !map.ContainsKey(name)))
        {
            problems.Add(document.Error(Join(path, name), Explained("is missing", schema.Field(name) ?? Schema.Anything)));
        }

        foreach (var (name, value) in map)
        {
            if (schema.Field(name) is { } known)
            {
                Check(value, known, Join(path, name));
            }
            else
            {
                var fault = document.Error(Join(path, name), $"is not a known field; {Suggest(name, schema)}");
                problems.Add(fault with { Location = document.LocateName?.Invoke(fault.Field) ?? fault.Location });
            }
        }
    }

    private static string Suggest(string name, Schema schema)
    {
        var nearest = Spelling.Nearest(name, schema.Properties.Keys)
            ?? schema.Properties.Where(child => child.Value.Properties.ContainsKey(name) && name != "name")
                .Select(child => $"{child.Key}.{name}")
                .FirstOrDefault();
        return nearest is null
            ? $"the fields here are {string.Join(", ", schema.Properties.Keys.Order())}"
            : $"did you mean {nearest}?";
    }

    private void CheckItems(JsonArray list, Schema schema, string path)
    {
        var seen = new HashSet<string?>();
        foreach (var (index, item) in list.Index())
        {
            Check(item, schema.Items ?? Schema.Anything, $"{path}[{index}]");
            if (schema.IsSet && !seen.Add(item?.ToJsonString()))
            {
                problems.Add(document.Error($"{path}[{index}]", "is in the list twice; remove one"));
            }
        }
    }

    private string? WrongType(JsonNode? value, Schema schema, string path)
    {
        var kind = value?.GetValueKind() ?? JsonValueKind.Null;
        var isInteger = value.AsNumber() is { } number && double.IsInteger(number);
        var isBoolean = kind is JsonValueKind.True or JsonValueKind.False;
        return schema.Type switch
        {
            _ when value is JsonValue plain && plain.TryGetValue(out long exact) && Math.Abs(exact) > ValueView.MaxExactInteger =>
                "is past 2^53, where Crossplane rounds numbers; put it in quotes",
            "string" when isBoolean || kind == JsonValueKind.Number =>
                Explained($"must be text, but YAML reads {document.SpellingOf(path)} as a {(isBoolean ? "boolean" : "number")}; "
                    + "put it in quotes", schema),
            "string" when kind != JsonValueKind.String => Explained("must be text", schema),
            "boolean" when !isBoolean => "must be true or false, without quotes",
            "integer" when !isInteger => Explained("must be a whole number, without quotes", schema),
            "int-or-string" when !isInteger && kind != JsonValueKind.String =>
                Explained("must be a whole number or text", schema),
            "number" when kind != JsonValueKind.Number => Explained("must be a number, without quotes", schema),
            "array" when kind != JsonValueKind.Array => Explained("must be a list, such as [a, b]", schema),
            "object" when kind != JsonValueKind.Object => Explained(MustBeObject(schema), schema),
            _ => null,
        };
    }

    private static string MustBeObject(Schema schema) =>
        schema.Properties.Count == 0
            ? "must be an object"
            : $"must be an object with {string.Join(", ", schema.Properties.Keys)}";

    private static string? WrongChoice(JsonNode? value, Schema schema)
    {
        if (schema.Choices.Count == 0 || schema.Choices.Any(choice => JsonNode.DeepEquals(choice, value)))
        {
            return null;
        }

        return Spelling.MustBeOneOf($"{value}", [.. schema.Choices.Select(choice => $"{choice}")]);
    }

    private static string? WrongShape(JsonNode? value, Schema schema)
    {
        var (size, unit) = value switch
        {
            JsonObject map => (map.Count, " fields"),
            JsonArray list => (list.Count, " items"),
            _ when schema.Type == "string" => (value.AsText()?.EnumerateRunes().Count(), " characters"),
            _ => (value.AsNumber(), ""),
        };
        var verb = unit.Length == 0 ? "be" : "have";
        var fault = value.AsText() switch
        {
            _ when size < schema.Minimum => $"must {verb} at least {schema.Minimum}{unit}",
            _ when size > schema.Maximum => $"must {verb} at most {schema.Maximum}{unit}",
            { } text when !Fits(text, schema) =>
                schema.Description is null ? $"must match {schema.Pattern}" : "is not in the right form",
            _ => null,
        };
        return fault is null ? null : Explained(fault, schema);
    }

    private static bool Fits(string text, Schema schema)
    {
        try
        {
            return schema.Pattern?.IsMatch(text) != false && schema.Format switch
            {
                "date-time" => Rfc3339().IsMatch(text) && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out _),
                "uuid" => Guid.TryParse(text, out _),
                _ => true,
            };
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?([Zz]|[-+][0-9]{2}:[0-9]{2})\z")]
    private static partial Regex Rfc3339();
}
