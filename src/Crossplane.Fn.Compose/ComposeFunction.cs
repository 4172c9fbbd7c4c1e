using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Pool;
using Crossplane.Fn.Compose.Postgres;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Resources;

namespace Crossplane.Fn.Compose;

/// <summary>
/// The function. It uses no randomness or I/O, so the CLI shows what a cluster will do. The time only decides when something
/// is overdue; without it, nothing is.
/// </summary>
public static class ComposeFunction
{
    public static FunctionResponse Run(FunctionRequest request, DateTimeOffset? now = null) => Compose(request, now).Response;

    /// <summary>The same, with the refusals apart.</summary>
    public static Verdict Compose(FunctionRequest request, DateTimeOffset? now = null) =>
        Compose(new Draft(request) { Now = now });

    /// <summary>For a plan: resources that would wait for another one's status are composed too, with placeholders.</summary>
    public static Verdict Foresee(FunctionRequest request) => Compose(new Draft(request) { IsForecast = true });

    private static Verdict Compose(Draft draft)
    {
        var input = draft.Request.Input;
        var type = input.Exists ? (input["apiVersion"].AsText(), input["kind"].AsText()) : (Api.InputVersion, Api.Settings);
        switch (type)
        {
            case (Api.InputVersion, Api.Settings):
                ComposeBuiltIn(draft);
                break;
            case (Api.InputVersion, Api.Resources):
                ResourcesComposer.Compose(draft);
                break;
            default:
                draft.Refuse("input", $"must be a Settings or a Resources of {Api.InputVersion}, or be left out");
                break;
        }

        return Verdict.Of(draft);
    }

    private static void ComposeBuiltIn(Draft draft)
    {
        var settings = draft.Read(draft.Request.Input, "input", SettingsJson.Default.Settings);
        var isReadable = !draft.IsRefused;
        var postgres = settings?.Postgres ?? new PostgresSettings();
        draft.AddLabels(settings?.Labels);
        switch (draft.Claim.Kind)
        {
            case Api.PostgresDatabase or Api.PostgresqlInstance when draft.IsOurs:
                PostgresComposer.Compose(draft, isReadable ? postgres : null);
                break;
            case Api.DynadotPoolAllocation when draft.IsOurs:
                PoolComposer.Compose(draft);
                break;
            default:
                draft.Refuse("input.kind", $"there is no composer for '{draft.Claim.Kind}'; give the step a Resources input");
                break;
        }
    }
}
