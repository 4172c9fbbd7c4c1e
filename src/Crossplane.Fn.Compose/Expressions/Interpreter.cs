namespace Crossplane.Fn.Compose.Expressions;

/// <summary>
/// Evaluates one expression. The library's own evaluator has no bound, and takes a missing field for a value, so it serves
/// only for arithmetic and the standard functions. A <see cref="Setback"/> is a value that every term passes on.
/// </summary>
internal sealed class Interpreter(Func<string, object?> variables, Budget budget)
{
    private const string NoSuchKey = "has no such key";

    private readonly List<KeyValuePair<string, object?>> locals = [];

    public List<Absence> Absences { get; } = [];

    public object? Evaluate(Term term) => !budget.Spend() ? new Setback(term.Text, Budget.Exceeded) : term switch
    {
        Term.Constant constant => constant.Value,
        Term.Identifier identifier => Find(identifier),
        Term.Member member => Select(member),
        Term.Presence presence => IsPresent(presence.Of),
        Term.Invocation call => Invoke(call),
        Term.Logical chain => Decide(chain.Decisive, chain.Operands.Select(Test)),
        Term.Conditional choice => Test(choice.Condition) switch
        {
            bool truth => Evaluate(truth ? choice.Then : choice.Otherwise),
            var setback => setback,
        },
        Term.Loop loop => Run(loop),
        _ => Build((Term.Collection)term),
    };

    // As in CEL, one decisive operand settles it, whatever the others lack.
    private static object Decide(bool decisive, IEnumerable<object> verdicts)
    {
        object undecided = !decisive;
        foreach (var verdict in verdicts)
        {
            if (verdict is bool truth && truth == decisive)
            {
                return decisive;
            }

            undecided = undecided as Setback ?? verdict;
        }

        return undecided;
    }

    private static Setback Missing(Term term, string root) => new(term.Text, "is not set") { MissingIn = root };

    /// <summary>A bool or a setback.</summary>
    private object Test(Term term) => Evaluate(term) switch
    {
        var verdict when verdict is bool or Setback => verdict,
        var other => new Setback(term.Text, $"must be true or false, and is a {CelValues.TypeOf(other)}"),
    };

    private object? Find(Term.Identifier identifier)
    {
        var local = locals.FindLastIndex(entry => entry.Key == identifier.Name);
        if (local >= 0)
        {
            return locals[local].Value;
        }

        return variables(identifier.Name) switch
        {
            ValueView { Exists: true } view => CelValues.Of(view),
            null when CelValues.TypeNames.Contains(identifier.Name) => identifier.Name,
            null or ValueView => Missing(identifier, identifier.Name),
            var value => value,
        };
    }

    private object? Select(Term.Member member)
    {
        var target = Evaluate(member.Target);
        if (target is Maybe { HasValue: false })
        {
            return target;
        }

        var container = target is Maybe maybe ? maybe.Value : target;
        var value = target as Setback ?? Pick(member, container);
        if (value is Setback { MissingIn: not null } missing && !member.IsOptional && missing.Text == member.Target.Text)
        {
            // What is waited for is the whole path, and not just its first step that is absent.
            return missing with { Text = member.Text };
        }

        var givesOptional = member.IsOptional || target is Maybe;
        if (!givesOptional)
        {
            return value;
        }

        if (value is not Setback setback)
        {
            return new Maybe(true, value);
        }

        return TryRecordAbsence(setback, member) ? Maybe.None : setback;
    }

    private object? Pick(Term.Member member, object? target)
    {
        var key = Evaluate(member.Key);
        object? value = (target, CelValues.KeyOf(key)) switch
        {
            _ when key is Setback => key,
            (object?[] list, _) when key is long index => index >= 0 && index < list.Length ? list[index] : null,
            (ValueView map, { } name) => CelValues.Of(map[name]),
            (IReadOnlyDictionary<string, object?> map, { } name) => map.GetValueOrDefault(name),
            _ => new Setback(member.Text, $"looks for a {CelValues.TypeOf(key)} in a {CelValues.TypeOf(target)}"),
        };
        if (value is object?[] items && target is ValueView)
        {
            budget.Spend(items.Length);
        }

        return value ?? NotFound(member, target);
    }

    private Setback NotFound(Term.Member member, object? target)
    {
        if (member.Root is { } root && !locals.Exists(local => local.Key == root))
        {
            return Missing(member, root);
        }

        // A map that the expression made itself will never gain the key.
        return target is object?[] or ValueView ? Missing(member, "") : new Setback(member.Text, NoSuchKey);
    }

    /// <summary>
    /// False if the setback is anything but a missing step of the member's own path, such as an unset key inside brackets.
    /// Unlike in Kubernetes, any step counts: has(a.b.c) is false if a.b is absent.
    /// </summary>
    private bool TryRecordAbsence(Setback setback, Term.Member member)
    {
        var isOfPath = member.Text.StartsWith(setback.Text, StringComparison.Ordinal);
        if (setback.MissingIn is { } root && isOfPath)
        {
            Absences.Add(new Absence(root));
        }

        return isOfPath && (setback.MissingIn is not null || setback.Cause == NoSuchKey);
    }

    private object IsPresent(Term.Member member) => Select(member) switch
    {
        Setback setback => TryRecordAbsence(setback, member) ? false : setback,
        Maybe maybe => maybe.HasValue,
        _ => true,
    };

    private object? Invoke(Term.Invocation call)
    {
        var arguments = new object?[call.Arguments.Count];
        for (var index = 0; index < arguments.Length; index++)
        {
            arguments[index] = Evaluate(call.Arguments[index]);
            if (arguments[index] is Setback setback)
            {
                return setback;
            }

            // The fallback of an optional that has a value is not evaluated.
            if (index == 0 && call.Name is "orValue" or "or" && arguments[0] is Maybe { HasValue: true } present)
            {
                return call.Name == "or" ? present : present.Value;
            }
        }

        var result = CelFunctionTable.Invoke(call, arguments, budget);

        // A key that `in` does not find in a map is absent, just as it is for has().
        if (result is false && call is { Name: "in", Arguments: [_, { Root: { } root }] } && CelValues.IsMap(arguments[1]))
        {
            Absences.Add(new Absence(root));
        }

        return budget.Spend() ? result : new Setback(call.Text, Budget.Exceeded);
    }

    private object? Run(Term.Loop loop)
    {
        var range = Evaluate(loop.Range);
        var items = CelValues.IsMap(range) ? [.. CelValues.EntriesOf(range!).Select(entry => entry.Key)] : range as object?[];
        if (items is null)
        {
            return range as Setback ?? new Setback(loop.Range.Text, "must be a list or a map");
        }

        if (!budget.Spend(items.Length))
        {
            return new Setback(loop.Range.Text, Budget.Exceeded);
        }

        object Passes(object? item) => loop.Test is null ? true : With(loop.Variable, item, () => Test(loop.Test))!;
        if (loop.Macro is "all" or "exists")
        {
            return Decide(decisive: loop.Macro == "exists", items.Select(Passes));
        }

        var kept = new List<object?>();
        foreach (var item in items)
        {
            var verdict = Passes(item);
            if (verdict is Setback)
            {
                return verdict;
            }

            if (verdict is not true)
            {
                continue;
            }

            var value = loop.Transform is { } transform ? With(loop.Variable, item, () => Evaluate(transform)) : item;
            if (value is Setback)
            {
                return value;
            }

            kept.Add(value);
        }

        return loop.Macro == "exists_one" ? kept.Count == 1 : kept.ToArray();
    }

    private object? With(string variable, object? value, Func<object?> evaluate)
    {
        locals.Add(KeyValuePair.Create(variable, value));
        var result = evaluate();
        locals.RemoveAt(locals.Count - 1);
        return result;
    }

    private object Build(Term.Collection collection)
    {
        var (list, map) = (new List<object?>(), new Dictionary<string, object?>());
        foreach (var entry in collection.Entries)
        {
            var earlier = Absences.Count;
            var (key, value) = (entry.Key is null ? "" : Evaluate(entry.Key), Evaluate(entry.Value));
            if ((key as Setback ?? value as Setback) is { } setback)
            {
                return setback;
            }

            if (entry.IsOptional && value is Maybe maybe)
            {
                if (!maybe.HasValue)
                {
                    Absences.AddRange([.. Absences.Skip(earlier).Select(absence => absence with { Key = key as string })]);
                    continue;
                }

                value = maybe.Value;
            }

            list.Add(value);
            if (collection.IsMap && (CelValues.KeyOf(key) is not { } name || !map.TryAdd(name, value)))
            {
                return new Setback(entry.Key!.Text, "must be a text or a whole number, and differ from the other keys");
            }
        }

        return collection.IsMap ? map : list.ToArray();
    }
}
