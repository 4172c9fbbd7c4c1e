using System.Collections.Immutable;
using System.Globalization;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>Finds what an expression reads, without evaluating it.</summary>
internal sealed class PathFinder
{
    private readonly List<PathRead> found = [];

    public static List<PathRead> In(Term term)
    {
        var finder = new PathFinder();
        finder.Visit(term, [], isGuarded: false);

        // In has(a.b) ? a.b : c, the second a.b is guarded by the first.
        var guards = finder.found.FindAll(read => read.IsGuarded);
        bool HasGuard(PathRead read) => guards.Exists(guard => read.Steps.Take(guard.Steps.Count).SequenceEqual(guard.Steps));
        return finder.found.ConvertAll(read => read with { IsGuarded = HasGuard(read) });
    }

    private static IEnumerable<Term?> PartsOf(Term term) => term switch
    {
        Term.Invocation call => call.Arguments,
        Term.Logical chain => chain.Operands,
        Term.Conditional choice => [choice.Condition, choice.Then, choice.Otherwise],
        Term.Collection collection => collection.Entries.SelectMany(entry => new[] { entry.Key, entry.Value }),
        _ => [],
    };

    private void Visit(Term? term, ImmutableHashSet<string> locals, bool isGuarded)
    {
        switch (term)
        {
            case Term.Identifier or Term.Member:
                VisitPath(term, locals, isGuarded);
                break;
            case Term.Presence presence:
                VisitPath(presence.Of, locals, isGuarded: true);
                break;
            case Term.Loop loop:
                Visit(loop.Range, locals, isGuarded);
                Visit(loop.Test, locals.Add(loop.Variable), isGuarded);
                Visit(loop.Transform, locals.Add(loop.Variable), isGuarded);
                break;
            case not null:
                foreach (var part in PartsOf(term))
                {
                    Visit(part, locals, isGuarded);
                }

                break;
        }
    }

    private void VisitPath(Term term, ImmutableHashSet<string> locals, bool isGuarded)
    {
        var steps = new List<string>();
        for (; term is Term.Member member; term = member.Target)
        {
            isGuarded |= member.IsOptional;
            if (member.Key is Term.Constant { Value: string or long } key)
            {
                steps.Insert(0, Convert.ToString(key.Value, CultureInfo.InvariantCulture)!);
            }
            else
            {
                steps.Clear();
                Visit(member.Key, locals, isGuarded: false);
            }
        }

        if (term is not Term.Identifier { Name: var name })
        {
            Visit(term, locals, isGuarded: false);
        }
        else if (!locals.Contains(name) && !CelValues.TypeNames.Contains(name))
        {
            found.Add(new PathRead([name, .. steps], isGuarded));
        }
    }
}
