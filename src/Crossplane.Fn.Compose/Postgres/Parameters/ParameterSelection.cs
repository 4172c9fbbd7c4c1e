using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Chooses the values that a server gets: those that are asked for, and a safe one in place of each bad one.</summary>
internal sealed class ParameterSelection(Draft draft, TargetServer server, ImpliedParameters implied)
{
    // Null stands for a parameter that is left out.
    private readonly Dictionary<string, string?> chosen = [];
    private readonly ParameterFields fields = new(server);
    private readonly HashSet<string> invalid = [];

    // The valid values that have given way to a conflict.
    private readonly OrderedDictionary<string, (string? Wanted, ParameterConflict Conflict)> heldBack = [];

    public void Ask(string spelling, string? text)
    {
        var name = spelling.ToLowerInvariant();
        var ruling = ParameterRules.Judge(spelling, text, server);
        var isNew = fields.Add(name, spelling);
        var fault = ruling.Fault ?? (isNew ? null : "is set twice, in different letter case; remove one");
        chosen[name] = fault is null ? ruling.Spelling ?? text : PresentValueOf(name);
        if (fault is not null)
        {
            invalid.Add(name);
            Reject(name, name, fault);
        }
        else if (ruling.Note is { } note)
        {
            Note(name, note);
        }
    }

    public Dictionary<string, string> Finish()
    {
        // Going back on one parameter can set off another rule. Each goes back at most twice, so this ends.
        var next = ConfigurationOf(chosen);
        while (FindStepBack(next) is var (name, text, conflict))
        {
            heldBack.TryAdd(name, (chosen.GetValueOrDefault(name), conflict));
            next = Choose(name, text);
        }

        // A later step can have made an earlier one needless.
        while (heldBack.Keys.FirstOrDefault(name => Fits(With(name, heldBack[name].Wanted))) is { } name)
        {
            next = Choose(name, heldBack[name].Wanted);
            heldBack.Remove(name);
        }

        foreach (var (name, (_, conflict)) in heldBack)
        {
            var (subject, message) = fields.Blame(name, conflict);
            Reject(name, subject, message);
        }

        var present = server.Current is null ? null : new ServerConfiguration(server, implied.Present);
        foreach (var (name, note) in ConfigurationRisks.Of(next, present))
        {
            Note(name, note);
        }

        return new Dictionary<string, string>(next.Parameters);
    }

    private ServerConfiguration Choose(string name, string? text)
    {
        chosen[name] = text;
        return ConfigurationOf(chosen);
    }

    private StepBack? FindStepBack(ServerConfiguration now) =>
        Combinations.Rules.Select(rule => FindStepBack(now, rule)).OfType<StepBack>().FirstOrDefault();

    private StepBack? FindStepBack(ServerConfiguration now, Func<ServerConfiguration, ParameterConflict?> rule)
    {
        // On a new server a default only stands in for an invalid value, so a conflict with it would be a false alarm.
        if (rule(now) is not { } conflict || (server.Current is null && conflict.Names.Any(invalid.Contains)))
        {
            return null;
        }

        // Edits are undone before anything that the server has is taken away. A step that is enough by itself comes first.
        IEnumerable<StepBack> Steps(IEnumerable<string> names, Func<string, string?> valueOf) => names
            .Where(name => With(name, valueOf(name)).Text(name) != now.Text(name))
            .OrderBy(name => rule(With(name, valueOf(name))) is not null)
            .Select(name => new StepBack(name, valueOf(name), conflict));

        return Steps(conflict.Names.Except(heldBack.Keys), PresentValueOf).FirstOrDefault()
            ?? Steps(conflict.Names, _ => null).FirstOrDefault();
    }

    private void Reject(string name, string subject, string fault)
    {
        if (server.Current is null)
        {
            draft.Refuse(fields.FieldOf(subject), fault);
            return;
        }

        var outcome = chosen[name] switch
        {
            null => "is left out",
            "" => "keeps its value",

            // A setting of the claim's own could hold a secret.
            _ when name.Contains('.', StringComparison.Ordinal) => "keeps its value",
            var kept => $"stays {kept}",
        };
        draft.HoldBack(fields.FieldOf(subject), $"{Sentence(fault)} Until then {(name == subject ? "it" : name)} {outcome}");
    }

    private void Note(string name, string note) => draft.Note($"{fields.FieldOf(name)} {Sentence(note)}");

    private string? PresentValueOf(string name) =>
        implied.Present.TryGetValue(name, out var text) && ParameterRules.Judge(name, text, server) is { Fault: null } ruling
            ? ruling.Spelling ?? text
            : null;

    private ServerConfiguration With(string name, string? text) => ConfigurationOf(new(chosen) { [name] = text });

    private ServerConfiguration ConfigurationOf(Dictionary<string, string?> values) =>
        new(server, implied.AddTo(values.Where(one => one.Value is not null).ToDictionary(one => one.Key, one => one.Value!)));

    private static bool Fits(ServerConfiguration configuration) => Combinations.Rules.All(rule => rule(configuration) is null);

    private static string Sentence(string text) => text.EndsWith('?') ? text : $"{text}.";

    private sealed record StepBack(string Name, string? Text, ParameterConflict Conflict);
}
