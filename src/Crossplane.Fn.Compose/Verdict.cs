using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose;

/// <summary>
/// What comes of a draft: the response, and its refusals in a form from which the CLI can point at lines. This is the one
/// place where refusals and readiness are reported.
/// </summary>
public sealed record Verdict(FunctionResponse Response, IReadOnlyList<Refusal> Refusals)
{
    private const string Accepted = "Accepted";
    private const int MaxShownRefusals = 10;

    public IReadOnlyList<Remark> Remarks { get; private init; } = [];

    internal static Verdict Of(Draft draft)
    {
        if (!draft.IsRefused)
        {
            RefuseLosses(draft);
        }

        return new Verdict(draft.IsRefused ? Refused(draft) : Composed(draft), draft.Refusals) { Remarks = draft.Remarks };
    }

    // The last line of defence, whatever a composer or a change of Composition has left out.
    private static void RefuseLosses(Draft draft)
    {
        var lost = draft.Request.Observed
            .Where(observed => !draft.Response.Resources.ContainsKey(observed.Key) && !draft.IsRetired(observed.Key))
            .Where(observed => HoldsAnnotation.IsOn(observed.Value))
            .OrderBy(observed => observed.Key, StringComparer.Ordinal);
        foreach (var (key, resource) in lost)
        {
            draft.RefuseChange("spec", $"this would drop '{key}' ({resource.Kind} {resource.Name}), which is live; "
                + "undo the change, or create a new claim");
        }
    }

    private static FunctionResponse Refused(Draft draft)
    {
        var reason = draft.Refusals.First(refusal => refusal.Kind != RefusalKind.HeldBack).Reason;
        var response = draft.Request.Respond();
        if (draft.ConditionType is { } type && draft.Request.Observed.Count == 0)
        {
            response.SetCondition(Condition.False(type, reason, Describe(draft)));
        }

        return response.Fail(Accepted, reason, RetentionWarning(draft.Request) + Describe(draft));
    }

    // Deleting a claim that is stuck is a natural next step, and no function runs then.
    private static string RetentionWarning(FunctionRequest request) =>
        request.Composite.Spec["deletionPolicy"].AsText() == "Retain"
        && request.Observed.Values.Where(HoldsAnnotation.IsOn).Any(ManagementPolicies.DeletesExternally)
            ? "deletionPolicy Retain is not in force while this is refused, so do not delete the claim. "
            : "";

    private static FunctionResponse Composed(Draft draft)
    {
        var (request, response, health) = (draft.Request, draft.Response, draft.Health);
        var accepted = draft.Refusals is [var first, ..]
            ? Condition.False(Accepted, first.Reason, Describe(draft))
            : Condition.True(Accepted, "Valid", draft.Notes.Count > 0 ? string.Join(" ", draft.Notes) : null);
        response.SetCondition(accepted);

        // A warning is an event, so it is sent only until the condition has arrived on the XR.
        if (accepted.Status == ConditionStatus.False && request.Composite.FindCondition(Accepted)?.Message != accepted.Message)
        {
            response.Results.Add(new Result(Severity.Warning, accepted.Reason, Describe(draft)));
        }

        if (draft.ConditionType is { } type)
        {
            response.SetCondition(
                health.IsReady
                    ? Condition.True(type, "Available")
                    : Condition.False(type, health.State.ToString(), health.Message));
        }

        if (CircuitBreaker.IsDroppingEvents(draft))
        {
            response.Ttl = CircuitBreaker.Poll;
        }

        response.Composite = response.Composite with { Ready = IsReady(draft) };
        return response;
    }

    // True overrides every step's resources, so it is said only when none of them can be unready.
    private static bool? IsReady(Draft draft)
    {
        if (!draft.Health.IsReady)
        {
            return false;
        }

        var desired = draft.Response.Resources;
        var isAllReady = desired.Values.All(resource => resource.Ready == true)
            && draft.Request.Observed.Keys.All(desired.ContainsKey);
        return draft.Response.Composite.Ready ?? (isAllReady ? true : null);
    }

    private static string Describe(Draft draft) => string.Join(" | ", draft.Refusals.Distinct().Take(MaxShownRefusals));
}
