using System.Globalization;
using Antlr4.Runtime;
using Cel;
using Cel.Helpers;
using Cel.Internal;
using static Cel.Internal.CelParser;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>Parses CEL with the library's grammar, into terms that are cheap to keep and to evaluate.</summary>
internal sealed class CelSyntax : BaseErrorListener, IAntlrErrorListener<int>
{
    private static readonly string[] Macros = ["all", "exists", "exists_one", "filter", "map"];

    /// <exception cref="FormatException">Says what is wrong.</exception>
    public static Term Parse(string text)
    {
        var listener = new CelSyntax();
        var lexer = new CelLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null);
        lexer.RemoveErrorListeners();
        lexer.AddErrorListener(listener);
        var tokens = new CommonTokenStream(lexer);
        CheckDepth(tokens);

        var parser = new CelParser(tokens, TextWriter.Null, TextWriter.Null);
        parser.RemoveErrorListeners();
        parser.AddErrorListener(listener);
        try
        {
            return Read(parser.start().e);
        }
        catch (Exception error) when (error is CelException or OverflowException)
        {
            throw new FormatException("has a number that is too large, or a wrong escape in a text");
        }
    }

    public override void SyntaxError(
        TextWriter output, IRecognizer recognizer, IToken offendingSymbol, int line, int charPositionInLine, string msg,
        RecognitionException e) => throw new FormatException(offendingSymbol.Type == TokenConstants.EOF
            ? "ends too early; check its brackets and operators"
            : $"is not valid CEL at {offendingSymbol.Text} (character {offendingSymbol.StartIndex + 1})");

    public void SyntaxError(
        TextWriter output, IRecognizer recognizer, int offendingSymbol, int line, int charPositionInLine, string msg,
        RecognitionException e) =>
        throw new FormatException($"has a stray character or an open quote at character {charPositionInLine + 1} of line {line}");

    // The parser recurses for each bracket, and running out of stack would end the process.
    private static void CheckDepth(CommonTokenStream tokens)
    {
        tokens.Fill();
        var depth = 0;
        foreach (var token in tokens.GetTokens())
        {
            depth += token.Text switch { "(" or "[" or "{" or "?" => 1, ")" or "]" or "}" => -1, _ => 0 };
            if (depth > CelExpression.MaxDepth)
            {
                throw new FormatException($"has more than {CelExpression.MaxDepth} open brackets and question marks; split it");
            }
        }
    }

    private static Term Read(ParserRuleContext context)
    {
        Term term = context switch
        {
            ExprContext { op: not null } choice => new Term.Conditional(Read(choice.e), Read(choice.e1), Read(choice.e2)),
            ConditionalOrContext { _e1.Count: > 0 } any => new Term.Logical(true, [Read(any.e), .. any._e1.Select(Read)]),
            ConditionalAndContext { _e1.Count: > 0 } all => new Term.Logical(false, [Read(all.e), .. all._e1.Select(Read)]),
            RelationContext { op: { } sign } pair => new Term.Invocation(sign.Text, [.. pair.relation().Select(Read)]),
            CalcContext { op: { } sign } pair => new Term.Invocation(sign.Text, [.. pair.calc().Select(Read)]),
            LogicalNotContext not => Prefixed("!", not._ops.Count, Read(not.member())),
            NegateContext minus => Prefixed("-", minus._ops.Count, Read(minus.member())),
            SelectContext select =>
                new Term.Member(Read(select.member()), new Term.Constant(select.id.Text), select.opt is not null),
            IndexContext index => new Term.Member(Read(index.member()), Read(index.index), index.opt is not null),
            MemberCallContext call => Method(call),
            IdentOrGlobalCallContext { op: null } name => new Term.Identifier(name.id.Text),
            IdentOrGlobalCallContext call => Function(call.id.Text, Arguments(call.args)),
            CreateListContext list => new Term.Collection(IsMap: false, [.. list.elems?._elems.Select(ListEntry) ?? []]),
            CreateStructContext map =>
                new Term.Collection(IsMap: true, [.. map.entries?._keys.Zip(map.entries._values, MapEntry) ?? []]),
            CreateMessageContext => throw new FormatException("names a type before {; write a map as {'key': value}"),
            LiteralContext literal => new Term.Constant(ValueOf(literal)),
            _ => Read(context.GetRuleContext<ParserRuleContext>(0)),
        };
        var span = new Antlr4.Runtime.Misc.Interval(context.Start.StartIndex, context.Stop.StopIndex);
        return term.Text.Length > 0 ? term : term with { Text = context.Start.InputStream.GetText(span) };
    }

    // A run of signs, as in !!!a, is cut down to one or two. Two still check the type of the operand.
    private static Term.Invocation Prefixed(string sign, int count, Term operand)
    {
        var once = new Term.Invocation(sign, [operand]);
        return count % 2 == 1 ? once : new Term.Invocation(sign, [once with { Text = operand.Text }]);
    }

    private static List<Term> Arguments(ExprListContext? list) => [.. list?._e.Select(Read) ?? []];

    private static Term.Entry ListEntry(OptExprContext item) => new(null, Read(item.e), item.opt is not null);

    private static Term.Entry MapEntry(OptExprContext key, ExprContext value) =>
        new(Read(key.e), Read(value), key.opt is not null);

    private static Term Function(string name, List<Term> arguments) => (name, arguments) switch
    {
        ("has", [Term.Member member]) => new Term.Presence(member),
        ("has", _) => throw new FormatException("has() takes a field, as in has(spec.size)"),
        _ when CelFunctionTable.Knows(name) => new Term.Invocation(name, arguments),
        _ => throw new FormatException($"calls {name}, which is no function here{CelFunctionTable.HintFor(name)}"),
    };

    private static Term Method(MemberCallContext call)
    {
        var (name, receiver, arguments) = (call.id.Text, Read(call.member()), Arguments(call.args));
        if (receiver is Term.Identifier { Name: "base64" or "optional" } library)
        {
            return Function($"{library.Name}.{name}", arguments);
        }

        return (name, arguments) switch
        {
            _ when !Macros.Contains(name) => Function(name, [receiver, .. arguments]),
            ("map", [Term.Identifier each, var transform]) => new Term.Loop(name, receiver, each.Name, null, transform),
            ("map", [Term.Identifier each, var test, var transform]) => new Term.Loop(name, receiver, each.Name, test, transform),
            (_, [Term.Identifier each, var test]) => new Term.Loop(name, receiver, each.Name, test, null),
            _ => throw new FormatException($"{name} takes a variable and an expression, as in {name}(x, x > 0)"),
        };
    }

    private static object? ValueOf(LiteralContext literal) => literal switch
    {
        IntContext number => Int64Helpers.ConvertInt(number.GetText()),
        UintContext number => Int64Helpers.ConvertInt(number.GetText()[..^1]),
        DoubleContext number => double.Parse(number.GetText(), CultureInfo.InvariantCulture),
        StringContext text => StringHelpers.Unescape(text.tok.Text, false),
        BytesContext bytes => StringHelpers.Unescape(bytes.tok.Text[1..], true),
        BoolTrueContext => true,
        BoolFalseContext => false,
        _ => null,
    };
}
