using System.Text.Json.Nodes;
using Crossplane.Fn.Blueprints.Templates;
using CsCheck;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class TemplateTests
{
    private static JsonObject Scope { get; } =
        Sample.Parse("{mode: own, count: 3, yes-no: false, list: [a], text: '{{ .mode }}'}").Single();

    [Theory]
    [InlineData("plain }}", "\"plain }}\"")]
    [InlineData("", "\"\"")]
    [InlineData("{{ .count }}", "3")]
    [InlineData("{{.list}}", "[\"a\"]")]
    [InlineData("{{ .mode }}-{{ .count }}-{{ .yes-no }}", "\"own-3-false\"")]
    [InlineData("a {{- .count-}} b", "\"a3b\"")]
    [InlineData("{{ .text }}", "\"{{ .mode }}\"")]
    [InlineData("{{ '}}' }}", "\"}}\"")]
    [InlineData("{{ .mode == 'own' }}", "true")]
    [InlineData("{{ .count == '3' }}", "false")]
    [InlineData("{{ .count == 3.0 && .count > -1 && .count <= 3 }}", "true")]
    [InlineData("{{ .none.deeper != 'own' }}", "true")]
    [InlineData("{{ true || true && false }}", "true")]
    [InlineData("{{ not .mode == 'other' and !.yes-no }}", "true")]
    [InlineData("{{ and (eq .mode \"own\") (not .none) (ge .count 4) }}", "false")]
    [InlineData("{{ .none | default 'small' }}", "\"small\"")]
    [InlineData("{{ default 1 .count }}", "3")]
    public void Renders(string template, string json) =>
        Assert.Equal(json, Template.Parse(template).Render(Scope).ToJsonString());

    [Theory]
    [InlineData("{{ .mode", "a {{ is not closed")]
    [InlineData("{{ 'own }}", "a quote is not closed")]
    [InlineData("{{ }}", "has }} where there should be a field")]
    [InlineData("{{ .mode == own }}", "has own where there should be a field")]
    [InlineData("{{ (.mode }}", "a closing )")]
    [InlineData("{{ .mode .count }}", "has .count where there should be an operator")]
    [InlineData("{{ .mode | upper }}", "has upper where there should be default")]
    [InlineData("{{ $x }}", "$ means nothing here")]
    [InlineData("{{ .none }}", ".none has no value")]
    [InlineData("a{{ .list }}", ".list is a list or an object")]
    [InlineData("{{ .mode > 1 }}", "only numbers")]
    public void Refuses(string template, string message) =>
        Assert.Contains(message, Assert.Throws<TemplateException>(() => Template.Parse(template).Render(Scope)).Message);

    [Fact]
    public void Refuses_deep_nesting() =>
        Assert.Contains(
            "more than 200", Assert.Throws<TemplateException>(() => Template.Parse("{{" + new string('(', 100_000))).Message);

    [Fact]
    public void Any_text_renders_or_is_refused()
    {
        string[] signs =
        [
            "{{", "}}", "{{- ", "-}}", "(", ")", "!", "==", "<", ">=", "&&", "||", "|", "and", "or", "not", "eq", "lt", "default",
            ".mode", ".count", ".list", ".none.x", ".", "'", "\"", "'a'", "1", "-0.5", "007", "99999999999999999999", "null",
            "true",
        ];
        var word = Gen.Int[0, signs.Length].SelectMany(
            index => index < signs.Length ? Gen.Const(signs[index]) : Gen.String[0, 3]);
        var action = word.Array[0, 6].Select(words => $"{{{{ {string.Join(' ', words)} }}}}");
        var (random, rendered) = (new PCG(1, 2), 0);
        for (var round = 0; round < 20_000; round++)
        {
            var text = action.Generate(random, null, out _);
            var error = Record.Exception(() => Template.Parse(text).Render(Scope));
            Assert.True(error is null or TemplateException, $"{text}: {error}");
            rendered += error is null ? 1 : 0;
        }

        Assert.InRange(rendered, 500, 19_500);
    }

    [Fact]
    public void Both_notations_agree_with_plain_logic()
    {
        var random = new PCG(3, 4);
        for (var round = 0; round < 2_000; round++)
        {
            var (infix, go, expected) = Formula(random, depth: 3);
            Assert.Equal((infix, expected), (infix, Holds(infix)));
            Assert.Equal((go, expected), (go, Holds(go)));
        }
    }

    private static bool Holds(string condition) =>
        Expression.Holds(Template.ParseCondition($"{{{{ {condition} }}}}").Evaluate(Scope));

    private static (string Infix, string Go, bool Value) Formula(PCG random, int depth)
    {
        if (depth == 0)
        {
            var bound = random.Next(6);
            return ($".count < {bound}", $"lt .count {bound}", bound > 3);
        }

        var (left, right) = (Formula(random, depth - 1), Formula(random, depth - 1));
        return random.Next(3) switch
        {
            0 => ($"!({left.Infix})", $"not ({left.Go})", !left.Value),
            1 => ($"({left.Infix}) && ({right.Infix})", $"and ({left.Go}) ({right.Go})", left.Value && right.Value),
            _ => ($"{left.Infix} || {right.Infix}", $"or ({left.Go}) ({right.Go})", left.Value || right.Value),
        };
    }
}
