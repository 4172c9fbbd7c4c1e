namespace Crossplane.Fn.Compose.Expressions;

/// <summary>A part of an expression.</summary>
internal abstract record Term
{
    /// <summary>As it is written. Messages quote this and never a value, which could be a secret.</summary>
    public string Text { get; init; } = "";

    /// <summary>The variable at the start of a path such as <c>spec.a[0]</c>; null for any other term.</summary>
    public string? Root => this switch
    {
        Identifier identifier => identifier.Name,
        Member member => member.Target.Root,
        _ => null,
    };

    public sealed record Constant(object? Value) : Term;

    public sealed record Identifier(string Name) : Term;

    /// <summary><c>a.b</c> or <c>a[b]</c>; optional if written <c>a.?b</c> or <c>a[?b]</c>.</summary>
    public sealed record Member(Term Target, Term Key, bool IsOptional) : Term;

    public sealed record Presence(Member Of) : Term;

    /// <summary>A function or an operator. A method's receiver is its first argument.</summary>
    public sealed record Invocation(string Name, IReadOnlyList<Term> Arguments) : Term;

    /// <summary>A chain of <c>||</c>, which <paramref name="Decisive"/> true settles, or of <c>&amp;&amp;</c>.</summary>
    public sealed record Logical(bool Decisive, IReadOnlyList<Term> Operands) : Term;

    public sealed record Conditional(Term Condition, Term Then, Term Otherwise) : Term;

    /// <summary><c>all</c>, <c>exists</c>, <c>exists_one</c>, <c>filter</c> or <c>map</c>.</summary>
    public sealed record Loop(string Macro, Term Range, string Variable, Term? Test, Term? Transform) : Term;

    /// <summary>A list, or a map if its entries have keys.</summary>
    public sealed record Collection(bool IsMap, IReadOnlyList<Entry> Entries) : Term;

    /// <param name="Key">Null in a list.</param>
    /// <param name="Value">An optional, for an entry that is optional.</param>
    /// <param name="IsOptional">Whether it is written with a question mark.</param>
    public sealed record Entry(Term? Key, Term Value, bool IsOptional);
}
