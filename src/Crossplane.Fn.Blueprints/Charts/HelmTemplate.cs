using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Blueprints.Templates;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Charts;

/// <summary>What can be told from a Helm template without running it.</summary>
internal sealed partial class HelmTemplate(TextFile file)
{
    // Blanked rather than removed, so that positions stay right.
    private readonly string text = Comment().Replace(file.Text, comment => NotLineEnd().Replace(comment.Value, " "));

    public IEnumerable<(Location Location, Match Match)> Find(Regex pattern) =>
        pattern.Matches(text).Select(match => (file.Locate(match.Index), match));

    /// <summary>
    /// The matches that are certain to be rendered with these values. Under a condition that takes Helm to decide, none is.
    /// </summary>
    public IEnumerable<Location> FindRendered(Regex pattern, JsonNode? values) => Path.GetFileName(file.Name).StartsWith('_')
        ? []
        : Find(pattern).Where(found => IsRendered(found.Match.Index, values)).Select(found => found.Location);

    private bool IsRendered(int position, JsonNode? values)
    {
        var blocks = new Stack<bool?>();
        foreach (var action in BlockAction().Matches(text).TakeWhile(action => action.Index < position))
        {
            var (keyword, rest) = (action.Groups["keyword"].Value, action.Groups["rest"].Value.Trim());
            if (keyword is not ("else" or "end"))
            {
                blocks.Push(keyword == "if" ? Decide(rest, values) : null);
            }
            else if (blocks.TryPop(out var before) && keyword == "else")
            {
                blocks.Push(rest.Length == 0 ? !before : null);
            }
        }

        return blocks.All(isTaken => isTaken == true);
    }

    // Null unless the condition is made of .Values and plain logic alone.
    private static bool? Decide(string condition, JsonNode? values)
    {
        try
        {
            var expression = Template.ParseCondition("{{ " + condition + " }}");
            var references = expression.AndDescendants().OfType<Reference>().ToList();

            // A value that is not in this file may come from a subchart's defaults.
            var scope = new JsonObject { ["Values"] = values?.DeepClone() };
            return references.All(reference => reference.Evaluate(scope) is not null)
                ? Expression.Holds(expression.Evaluate(scope))
                : null;
        }
        catch (TemplateException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\{\{-?\s*/\*(?s:.*?)\*/\s*-?\}\}|^[ \t]*#.*", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Comment();

    [GeneratedRegex(@"[^\n]")]
    private static partial Regex NotLineEnd();

    [GeneratedRegex(@"\{\{-?\s*(?<keyword>if|with|range|define|block|else|end)\b(?<rest>(?s:.*?))-?\}\}",
        RegexOptions.NonBacktracking)]
    private static partial Regex BlockAction();
}
