using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Composes the resources that a Blueprint lists in the step's input, for an XR of any kind.</summary>
internal sealed class ResourcesComposer
{
    private readonly Draft draft;
    private readonly ResourcesInput input;
    private readonly List<ResourceTemplate> templates;
    private readonly List<PathRead> reads;
    private readonly Bindings bindings;
    private readonly Retention retention;
    private readonly Rejections rejections;
    private readonly List<string> holders = [];

    // Beside another step that composes, these resources are only an addition, and that step has the data and the Secret.
    private readonly bool isOnlyStep;
    private readonly bool providesDatabase;

    private ResourcesComposer(Draft draft, ResourcesInput input, List<PathRead> reads)
    {
        (this.draft, this.input, this.reads) = (draft, input, reads);
        templates = [.. input.Resources.OfType<ResourceTemplate>()];
        bindings = new Bindings(draft, templates);
        rejections = new Rejections(draft);
        isOnlyStep = draft.Request.Desired.Count == 0 && draft.Request.Composite.FindCondition("DatabaseReady") is null;
        providesDatabase = isOnlyStep && draft.IsOurs && Api.IsDatabase(draft.Claim.Kind);
        retention = new Retention(draft, providesDatabase);
    }

    public static void Compose(Draft draft)
    {
        draft.ConditionType = "ResourcesReady";
        if (draft.Read(draft.Request.Input, "input", ResourcesJson.Default.ResourcesInput) is not { } input)
        {
            return;
        }

        var reads = new InputRules(draft, input).Check();
        if (!draft.IsRefused)
        {
            new ResourcesComposer(draft, input, reads).Compose();
        }
    }

    private void Compose()
    {
        foreach (var (index, template) in templates.Index())
        {
            var at = $"input.resources[{index}]";
            WithinLimits($"{at}.base", () => AddInstances(template, at));
            RetireIfAllowed(template);
        }

        var outputs = new Outputs(draft, bindings);
        WithinLimits("input.status", () => outputs.WriteStatus(input.Status));
        if (input.ConnectionDetails is { Count: > 0 } details)
        {
            WithinLimits("input.connectionDetails", () => outputs.WriteSecret(details, providesDatabase));
        }
        else if (providesDatabase && input.ConnectionDetails is null)
        {
            outputs.WriteDatabaseSecret(holders);
        }

        if (isOnlyStep)
        {
            UnreadFields.Remark(draft, reads);
            retention.RemarkIfIdle(isRead: reads.Exists(read => read.Steps is ["spec"] or ["spec", "deletionPolicy"]));
        }
    }

    private void WithinLimits(string field, Action compose)
    {
        try
        {
            compose();
        }
        catch (Exception error) when (error is FieldException or JsonException)
        {
            draft.Refuse(field, $"is nested more than {ValueView.MaxDepth} levels deep, or holds a number past 2^53");
        }
    }

    private void RetireIfAllowed(ResourceTemplate template)
    {
        if (template.Holds != ResourceTemplate.HoldsNothing)
        {
            return;
        }

        foreach (var key in draft.Request.Observed.Keys)
        {
            if (key == template.Name || template.ItemOf(key) is not null)
            {
                draft.Retire(key);
            }
        }
    }

    private void AddInstances(ResourceTemplate template, string at)
    {
        foreach (var item in bindings.Instances.Of(template))
        {
            Add(template, at, item);
        }
    }

    private void Add(ResourceTemplate template, string at, string? item)
    {
        var key = template.KeyOf(item);
        var observed = draft.Observed(key);
        var what = $"{Claim.KindOf($"{template.Base["kind"]}")} '{key}'";
        var substitution = new Substitution(draft, bindings, item);
        var live = LiveBodyOf(observed);
        var body = substitution.Apply(template.Base, $"{at}.base", live) as JsonObject ?? [];
        if (substitution.Awaited is { } awaited && observed is null)
        {
            draft.Report(Health.Waiting($"{what} waits for {awaited}"));
            return;
        }

        Nesting.Adapt(draft, body, template.Base, observed, at);
        var holds = retention.Apply(template, key, body);
        if (holds == HoldsAnnotation.Data)
        {
            holders.Add(key);
        }

        if (holds is not null && observed is not null)
        {
            retention.GuardName(what, body, observed);
        }

        var givesDatabaseSecret = holds == HoldsAnnotation.Data && providesDatabase && input.ConnectionDetails is null;
        if (givesDatabaseSecret || IsSecretRead(template))
        {
            Nesting.Confine(draft, body, template.Base, at, "spec", "writeConnectionSecretToRef", "namespace");
            AskForDetails(key, body, observed);
        }

        var resource = WithDefaults(key, new Resource(ValueView.From(body)), holds);
        Check(template, body, resource, observed, at);
        rejections.Report(key, what, body, live);
        var health = substitution.Awaited is { } lost
            ? Health.Waiting($"{what} keeps its last value for {lost}, which is missing")
            : HealthOf(template, observed, what, at, item);
        draft.Add(key, resource, health);
    }

    private bool IsSecretRead(ResourceTemplate template) =>
        reads.Exists(read => read.Steps is ["secrets"] || (read.Steps is ["secrets", var name, ..] && name == template.Name));

    // The API server turns a Secret's stringData into data.
    private static ValueView LiveBodyOf(Resource? observed) => observed?.IsSecret() == true
        ? observed.Body.With("stringData", SecretData.ToValue(SecretData.Of(observed)))
        : observed?.Body ?? default;

    // Crossplane shows a resource's connection details only if that writes them to a Secret.
    private void AskForDetails(string key, JsonObject body, Resource? observed)
    {
        const string Field = "writeConnectionSecretToRef";
        var isChild = Nesting.KindOf($"{body["apiVersion"]}", $"{body["kind"]}") is not null;
        if (!(isChild || Retention.IsManaged(body)) || body["spec"] is not JsonObject spec)
        {
            return;
        }

        // A provider's Secret may hold more than the Composition gives out, so it is kept from the claim's namespace.
        var reference = new JsonObject { ["name"] = Names.OfResource(draft.Claim, key) };
        if (!draft.Claim.IsNamespacedComposite && (body["metadata"] as JsonObject)?["namespace"] is null)
        {
            var ofPlatform = draft.Request.Composite.Spec[Field]["namespace"].AsText() ?? "crossplane-system";
            reference["namespace"] = isChild ? draft.HomeNamespace ?? ofPlatform : ofPlatform;
        }

        spec.TryAdd(Field, observed?.Spec[Field].ToJsonNode() ?? reference);
    }

    private void Check(ResourceTemplate template, JsonObject body, Resource resource, Resource? observed, string at)
    {
        if (observed is not null && observed.Kind != resource.Kind)
        {
            draft.RefuseChange($"{at}.base.kind", $"this name stands for a live {observed.Kind}; give the new kind a new name");
        }

        if (draft.Claim.IsNamespacedComposite && resource.Namespace is { } other && other != draft.Claim.Namespace)
        {
            draft.Refuse(
                $"{at}.base.metadata.namespace",
                "a namespaced XR composes in its own namespace only; remove this field");
        }

        if (resource.Kind == "Secret" && reads.Exists(read => read.Root == "secrets"))
        {
            Nesting.Confine(draft, body, template.Base, at, "metadata", "namespace");
        }
    }

    private Health HealthOf(ResourceTemplate template, Resource? observed, string what, string at, string? item)
    {
        var ofChild = Nesting.HealthOf(draft, observed, what);
        if (observed is null || (template.ReadyWhen is null && template.Ready == "auto"))
        {
            return ofChild ?? Health.Of(Readiness.Of(observed, what));
        }

        if (template.ReadyWhen is not { } condition || bindings.EvaluateCondition(condition, $"{at}.readyWhen", item).IsTrue)
        {
            return Health.Ready;
        }

        if (ofChild is not null)
        {
            return ofChild;
        }

        return Managed.ErrorOf(observed) is null
            ? Health.Waiting($"{what} waits until {condition}")
            : Health.OfManaged(observed, what);
    }

    private Resource WithDefaults(string key, Resource resource, string? holds)
    {
        var annotations = holds is null ? null : new Dictionary<string, string> { [HoldsAnnotation.Key] = holds };
        var metadata = new Metadata(Names.OfResource(draft.Claim, key), null, draft.Labels(Names.Stem(key, 63)), annotations);
        return new Resource(new Manifest(resource.ApiVersion, resource.Kind, metadata).ToResource().Body.Merge(resource.Body));
    }
}
