using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Blueprints.Templates;

/// <summary>
/// Reads one <c>{{ action }}</c>, written as in the Blueprint guide (<c>a == b</c>) or as in Go (<c>eq a b</c>).
/// </summary>
internal sealed partial class ExpressionParser
{
    private const int MaxTokens = 200;

    private static readonly Dictionary<string, string> Comparisons = new()
    {
        ["=="] = "eq",
        ["!="] = "ne",
        ["<"] = "lt",
        ["<="] = "le",
        [">"] = "gt",
        [">="] = "ge",
    };

    private readonly Queue<string> tokens = [];

    private string Next => tokens.TryPeek(out var token) ? token : "}}";

    private bool IsAtOperand =>
        Next is "(" or "true" or "false" or "null" or ['.' or '\'' or '"' or '-' or (>= '0' and <= '9'), ..];

    /// <summary>Reads from just after the opening braces, and moves <paramref name="position"/> past the closing ones.</summary>
    public static Expression Parse(string text, ref int position)
    {
        var parser = new ExpressionParser();
        parser.Scan(text, ref position);
        var expression = parser.Pipeline();
        return parser.tokens.Count == 0 ? expression : throw parser.Expected("an operator or }}");
    }

    private void Scan(string text, ref int position)
    {
        while (tokens.Count <= MaxTokens)
        {
            var match = Token().Match(text, position);
            if (!match.Success)
            {
                throw new TemplateException(text.AsSpan(position).TrimStart() switch
                {
                    [] => "a {{ is not closed; add }}",
                    ['\'' or '"', ..] => "a quote is not closed",
                    ['=', ..] => "a single = means nothing here; compare with ==",
                    [var stray, ..] => $"{stray} means nothing here; write a field such as .config.replicas, or quote the text",
                });
            }

            position += match.Length;
            if (match.Groups["token"].Value is "}}" or "-}}")
            {
                return;
            }

            tokens.Enqueue(match.Groups["token"].Value);
        }

        throw new TemplateException($"has more than {MaxTokens} words and signs between one pair of braces; shorten it");
    }

    private Expression Pipeline()
    {
        var expression = Disjunction();
        while (Take("|"))
        {
            expression = Take("default") ? new Call("default", [Operand(), expression]) : throw Expected("default");
        }

        return expression;
    }

    private Expression Disjunction()
    {
        var expression = Conjunction();
        while (Take("||") || Take("or"))
        {
            expression = new Call("or", [expression, Conjunction()]);
        }

        return expression;
    }

    private Expression Conjunction()
    {
        var expression = Comparison();
        while (Take("&&") || Take("and"))
        {
            expression = new Call("and", [expression, Comparison()]);
        }

        return expression;
    }

    private Expression Comparison()
    {
        if (Take("not"))
        {
            return new Call("not", [Comparison()]);
        }

        var left = FunctionCall();
        return Comparisons.ContainsKey(Next) ? new Call(Comparisons[tokens.Dequeue()], [left, FunctionCall()]) : left;
    }

    private Expression FunctionCall()
    {
        if (Take("!"))
        {
            return new Call("not", [FunctionCall()]);
        }

        if (Next is not ("and" or "or" or "default") && !Comparisons.ContainsValue(Next))
        {
            return Operand();
        }

        var function = tokens.Dequeue();
        List<Expression> arguments = [Operand(), Operand()];
        while (function is "and" or "or" && IsAtOperand)
        {
            arguments.Add(Operand());
        }

        return new Call(function, arguments);
    }

    private Expression Operand()
    {
        if (!IsAtOperand)
        {
            throw Expected("a field such as .config.replicas, text in quotes, a number, true or false");
        }

        if (Take("("))
        {
            var inner = Pipeline();
            return Take(")") ? inner : throw Expected("a closing )");
        }

        return tokens.Dequeue() switch
        {
            ['.', .. var path] => new Reference(path.Split('.')),
            ['\'' or '"', .. var text, _] => new Literal(text),
            var plain => new Literal(JsonNode.Parse(plain)),
        };
    }

    private bool Take(string token) => Next == token && tokens.TryDequeue(out _);

    private TemplateException Expected(string what) => new($"has {Next} where there should be {what}");

    [GeneratedRegex("""
        \G\s*(?<token>
            -?\}\}
          | (\.\w+(-\w+)*)+
          | '[^']*' | "[^"]*"
          | -?(0|[1-9][0-9]{0,14})(\.[0-9]{1,15})?(?![0-9])
          | [A-Za-z]\w*
          | [=!<>]= | && | \|\| | [<>!|()])
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
