using Crossplane.Fn.Compose.Expressions;

namespace Crossplane.Fn.Compose.Tests.Expressions;

public sealed class CelTests
{
    private static readonly ValueView Spec = ValueView.From(Yaml.Parse("""
        name: Shop
        count: 3
        ratio: 0.5
        queues: [b, a]
        ports: [{n: 80}]
        labels: {z: '1', a: '2'}
        word: hunter2
        """));

    [Theory]
    [InlineData("spec.name + '-db'", "Shop-db")]
    [InlineData("spec.count * 2 + 1", "7")]
    [InlineData("spec.count / 2", "1")]
    [InlineData("string(spec.count)", "'3'")]
    [InlineData("spec.count * spec.ratio", "1.5")]
    [InlineData("-spec.count % 2", "-1")]
    [InlineData("int('12') + int(2.9)", "14")]
    [InlineData("{'s': 'small'}['s']", "small")]
    [InlineData("spec.count > 2 ? 'many' : 'few'", "many")]
    [InlineData("spec.ports[0].n", "80")]
    [InlineData("spec.ports", "[{n: 80}]")]
    [InlineData("spec.labels.map(k, k)", "[a, z]")]
    [InlineData("'a' in spec.queues && 'z' in spec.labels", "true")]
    [InlineData("has(spec.none) || has(spec.none.deeper)", "false")]
    [InlineData("spec.?none.deeper.orValue(5)", "5")]
    [InlineData("spec.?name.orValue('x')", "Shop")]
    [InlineData("spec.?none", "null")]
    [InlineData("{?'a': spec.?none, ?'b': spec.?count}", "{b: 3}")]
    [InlineData("[?spec.?none, 1]", "[1]")]
    [InlineData("spec.none == 1 || true", "true")]
    [InlineData("false && spec.none", "false")]
    [InlineData("spec.queues.filter(q, q != 'a').map(q, q.upperAscii())", "[B]")]
    [InlineData("spec.queues.all(q, q.size() == 1)", "true")]
    [InlineData("spec.queues.exists_one(q, q == 'a')", "true")]
    [InlineData("'a,b'.split(',').join('+')", "a+b")]
    [InlineData("spec.name.lowerAscii().replace('s', 'st')", "sthop")]
    [InlineData("' é😀x '.trim().substring(1, 2)", "😀")]
    [InlineData("'é😀x'.indexOf('x')", "2")]
    [InlineData("spec.name.matches('^S.*p$')", "true")]
    [InlineData("'a\\n'.matches('^a$')", "false")]
    [InlineData("string(base64.decode(base64.encode('é')))", "é")]
    [InlineData("duration('90m') > duration('1h')", "true")]
    [InlineData("timestamp('2026-01-02T00:00:00Z').getFullYear()", "2026")]
    [InlineData("spec.labels == {'a': '2', 'z': '1'}", "true")]
    [InlineData("type(spec.count) == int", "true")]
    [InlineData("'${x}'", "'${x}'")]
    [InlineData("'abc'.matches('^[[:alpha:]]+$') && 'é'.matches(r'^(?P<x>\\pL)$')", "true")]
    [InlineData("'ab\\n'.matches('^ab$|^c$') || !'$'.matches('^[$]$')", "false")]
    [InlineData("bool('true')", "true")]
    public void An_expression_gives_its_value_with_its_type(string expression, string expected)
    {
        var result = Evaluate(expression);

        Assert.Null(result.Setback);
        result.Value.Is(expected);
    }

    [Theory]
    [InlineData("spec.none.deeper", "spec.none.deeper is not set")]
    [InlineData("spec.none == 1", "spec.none is not set")]
    [InlineData("[spec.none]", "spec.none is not set")]
    [InlineData("spec.queues[2]", "is not set")]
    [InlineData("{'s': 1}[spec.word]", "has no such key")]
    [InlineData("spec.name + spec.count", "use string()")]
    [InlineData("spec.count / 0", "divides by zero")]
    [InlineData("int(spec.word)", "not in the right form")]
    [InlineData("timestamp(spec.word)", "not in the right form")]
    [InlineData("'a'.matches(spec.word + '(')", "not in the right form")]
    [InlineData("spec.word.substring(99)", "out of range")]
    [InlineData("9223372036854775807 + 1", "out of range")]
    [InlineData("9007199254740993", "past 2^53")]
    [InlineData("spec.word ? 1 : 2", "must be true or false")]
    [InlineData("duration('1h')", "use string()")]
    [InlineData("spec.name +", "ends too early")]
    [InlineData("spec.name spec", "at spec (character 11)")]
    [InlineData("'open", "open quote")]
    [InlineData("spec.name.lowerAsci()", "did you mean lowerAscii?")]
    [InlineData("has(spec)", "takes a field")]
    public void A_fault_is_named_without_the_value(string expression, string words)
    {
        var message = $"{Evaluate(expression).Setback}";

        Assert.Contains(words, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Theory]
    [InlineData(".map(x, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]", ")", 8)]
    [InlineData(".map(x, [x + x + x + x]", ")", 30)]
    [InlineData(".map(x, [[x, x, x, x]]", ")", 30)]
    [InlineData(".map(x, [x.replace('a', x)]", ")", 8)]
    public void Work_and_size_are_bounded(string open, string close, int times)
    {
        var expression = "['aaaa']" + Repeated(open, times) + Repeated(close, times);

        Assert.Contains("more than 1,000,000 steps", $"{Evaluate(expression).Setback}");
    }

    [Fact]
    public void A_pattern_that_would_run_for_ever_is_stopped() =>
        Assert.Contains("more than 1,000,000 steps", $"{Evaluate($"'{Repeated("a", 1000)}z'.matches('^(a|aa)+b?$')").Setback}");

    [Theory]
    [InlineData("(", 2000, "open brackets")]
    [InlineData("true ? 1 : ", 300, "question marks")]
    [InlineData("1 + ", 2000, "longer than 4096")]
    public void A_huge_expression_is_refused(string part, int times, string words) =>
        Assert.Contains(words, CelExpression.Of(Repeated(part, times) + "1").Fault);

    [Theory]
    [InlineData("1", "+1", "2048")]
    [InlineData("spec", ".a", "null")]
    public void The_longest_chain_fits_the_stack(string start, string link, string expected) =>
        Evaluate(start + Repeated(link, (CelExpression.MaxLength - start.Length) / 2)).Value.Is(expected);

    [Fact]
    public void What_is_read_is_known_without_evaluating()
    {
        var expression = CelExpression.Of("spec.a[0].b + (has(status.c) ? status.c.d : spec.e[item].f) + spec.g.map(x, x.h)");

        Assert.Equal(
            ["spec.a[0].b", "status.c?", "status.c.d?", "item", "spec.e", "spec.g"],
            expression.Reads.Select(read => read.IsGuarded ? $"{read}?" : $"{read}"));
    }

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static CelResult Evaluate(string expression) =>
        CelExpression.Of(expression).Evaluate(name => name == "spec" ? Spec : null, new Budget());
}
