using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Convergence;

/// <summary>
/// What one pass has tried for each name, so that a change that will not take is given up without desired back others.
/// </summary>
internal sealed class Attempts(string hostName)
{
    private const int Most = 3;

    private readonly Dictionary<(string Subdomain, string? Address), History> histories = [];

    public bool IsRepeat(NamePlan name) => histories.GetValueOrDefault(KeyOf(name.Desired))?.Size == SizeOf(name);

    public DesiredName WithSetbacks(DesiredName desired) =>
        histories.GetValueOrDefault(KeyOf(desired)) is { } history
            ? desired with { CannotAdd = history.CannotAdd, CannotRemove = history.CannotRemove }
            : desired;

    public void Record(ZoneWrite write, DnsException? failure)
    {
        foreach (var name in write.Names)
        {
            var history = histories.GetValueOrDefault(KeyOf(name.Desired)) ?? (histories[KeyOf(name.Desired)] = new History());
            history.Repeats = history.Size == SizeOf(name) ? history.Repeats + 1 : 1;
            history.Size = SizeOf(name);
            history.Failure = failure?.Problem;
            if (failure is { IsTransient: false })
            {
                history.GiveUp(name, failure.Problem);
            }
        }
    }

    /// <summary>Gives up on the names whose same change has been written too often, and says whether there were any.</summary>
    public bool GiveUpOnRepeats(ZoneWrite write)
    {
        var any = false;
        foreach (var name in write.Names)
        {
            if (histories.GetValueOrDefault(KeyOf(name.Desired)) is { Repeats: >= Most } history && history.Size == SizeOf(name))
            {
                history.GiveUp(name, history.Failure ?? NotStored(name));
                any = true;
            }
        }

        return any;
    }

    public void Forget(NamePlan name) => histories.Remove(KeyOf(name.Desired));

    private static (string, string?) KeyOf(DesiredName desired) => (desired.Subdomain, desired.Address);

    private static (int, int) SizeOf(NamePlan name) => (name.Add.Count, name.Remove.Count + name.Superseded.Count);

    private DnsProblem NotStored(NamePlan name) => new(
        DnsProblemKind.NotStored,
        name.Add is [var missing, ..]
            ? $"{hostName} reported success {Most} times, but did not store {missing}."
            : $"{hostName} reported success {Most} times, but did not remove {name.Removals.First()}.");

    private sealed class History
    {
        public (int Added, int Removed) Size { get; set; }

        public int Repeats { get; set; }

        public DnsProblem? Failure { get; set; }

        public DnsProblem? CannotAdd { get; private set; }

        public DnsProblem? CannotRemove { get; private set; }

        public void GiveUp(NamePlan name, DnsProblem problem)
        {
            if (name.Add is [])
            {
                CannotRemove = problem;
            }
            else
            {
                CannotAdd = problem;
            }
        }
    }
}
