using System.Collections.Immutable;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>
/// What one pass has tried for each name, so that a change that will not take is given up without holding back others.
/// </summary>
internal sealed class Attempts
{
    private const int MostRepeats = 3;

    private readonly ImmutableDictionary<(string Subdomain, Addresses? Addresses), Attempt> byName;

    private Attempts(ImmutableDictionary<(string, Addresses?), Attempt> byName) => this.byName = byName;

    public static Attempts None { get; } = new(ImmutableDictionary<(string, Addresses?), Attempt>.Empty);

    /// <summary>The plan is as large as at the last write, so that write got the name no further.</summary>
    public bool IsRepeat(NamePlan name) => LastOf(name.Desired).Size == SizeOf(name);

    /// <summary>The same change has been written as often as we will.</summary>
    public bool IsExhausted(NamePlan name) => IsRepeat(name) && LastOf(name.Desired).Repeats >= MostRepeats;

    /// <summary>Tells the planner what has been given up for the name.</summary>
    public DesiredName WithGivenUp(DesiredName desired) =>
        desired with { CannotAdd = LastOf(desired).CannotAdd, CannotRemove = LastOf(desired).CannotRemove };

    public Attempts After(ZoneWrite write, DnsException? failure) => With(write.Names, (name, last) =>
    {
        var attempt = last with
        {
            Size = SizeOf(name),
            Repeats = IsRepeat(name) ? last.Repeats + 1 : 1,
            Failure = failure?.Problem,
        };
        return failure is { IsTransient: false } ? attempt.GivenUp(name, failure.Problem) : attempt;
    });

    public Attempts GivingUp(IEnumerable<NamePlan> names, string hostName) =>
        With(names, (name, last) => last.GivenUp(name, last.Failure ?? NotStored(name, hostName)));

    public Attempts Forgetting(IEnumerable<NamePlan> names) => new(byName.RemoveRange(names.Select(name => KeyOf(name.Desired))));

    private static (string, Addresses?) KeyOf(DesiredName desired) => (desired.Subdomain, desired.Addresses);

    private static (int, int, ChildZoneChange) SizeOf(NamePlan name) => (name.Add.Count, name.Removals.Count(), name.ChildZone);

    private static DnsProblem NotStored(NamePlan name, string hostName)
    {
        var change = name.Add is [var missing, ..]
            ? $"store {missing}"
            : $"remove {name.Removals.FirstOrDefault()?.ToString() ?? "its zone"}";
        return new(DnsProblemKind.NotStored, $"{hostName} reported success {MostRepeats} times, but did not {change}.");
    }

    private Attempt LastOf(DesiredName desired) => byName.GetValueOrDefault(KeyOf(desired), Attempt.None);

    private Attempts With(IEnumerable<NamePlan> names, Func<NamePlan, Attempt, Attempt> change) =>
        new(byName.SetItems(names.Select(name => KeyValuePair.Create(KeyOf(name.Desired), change(name, LastOf(name.Desired))))));

    private sealed record Attempt((int Added, int Removed, ChildZoneChange Zone)? Size, int Repeats)
    {
        public static Attempt None { get; } = new(Size: null, Repeats: 0);

        public DnsProblem? Failure { get; init; }

        public DnsProblem? CannotAdd { get; private init; }

        public DnsProblem? CannotRemove { get; private init; }

        public Attempt GivenUp(NamePlan name, DnsProblem problem) =>
            name.Add is [] ? this with { CannotRemove = problem } : this with { CannotAdd = problem };
    }
}
