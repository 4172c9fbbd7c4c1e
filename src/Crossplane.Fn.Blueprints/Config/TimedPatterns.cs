using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Json.Schema;
using Json.Schema.Keywords;

namespace Crossplane.Fn.Blueprints.Config;

/// <summary>The library's patterns have no time limit, so one careless pattern would hang a pull request's check.</summary>
internal static class TimedPatterns
{
    public static Regex Compile(string pattern) => new(pattern, RegexOptions.ECMAScript, TimeSpan.FromSeconds(2));

    public static Dialect In(Dialect dialect) =>
        dialect.Without([PatternKeyword.Instance]).With([new Pattern()], allowUnknownKeywords: true);

    /// <summary>
    /// The library does not let patternProperties be replaced, so those patterns are tried on every name first.
    /// </summary>
    /// <exception cref="RegexMatchTimeoutException">One of them takes too long.</exception>
    public static void TryOnNames(IEnumerable<Regex> patterns, JsonNode? value)
    {
        foreach (var pattern in patterns)
        {
            foreach (var (name, _) in value.Walk().SelectMany(entry => entry.Value.Fields()))
            {
                _ = pattern.IsMatch(name);
            }
        }
    }

    private sealed class Pattern : PatternKeyword
    {
        public override object ValidateKeywordValue(JsonElement value) => Compile(value.GetString()!);
    }
}
