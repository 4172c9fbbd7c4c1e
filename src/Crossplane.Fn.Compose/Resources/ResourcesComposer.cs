using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Composes the resources that a Blueprint lists in the step's input, for an XR of any kind.</summary>
internal static class ResourcesComposer
{
    public static void Compose(Draft draft)
    {
        draft.ConditionType = "ResourcesReady";
        if (draft.Read(draft.Request.Input, "input", ResourcesJson.Default.ResourcesInput) is not { } input)
        {
            return;
        }

        if (input.Resources.Count == 0)
        {
            draft.Refuse("input.resources", "is empty, which would delete everything that is composed; list at least one");
        }

        var keys = new HashSet<string>();
        foreach (var (index, template) in input.Resources.Index())
        {
            var at = $"input.resources[{index}]";
            if (template is not { Name.Length: > 0 } || !keys.Add(template.Name))
            {
                draft.Refuse($"{at}.name", "must be set, and differ from every other name in the list");
            }
            else if (template.Ready is not ("auto" or "exists"))
            {
                draft.Refuse($"{at}.ready", "must be auto or exists");
            }
            else
            {
                Add(draft, template, at);
            }
        }
    }

    private static void Add(Draft draft, ResourceTemplate template, string at)
    {
        try
        {
            var resource = new Resource(ValueView.From(new Substitution(draft).Apply(template.Base, $"{at}.base")));
            var observed = draft.Observed(template.Name);
            Check(draft, template, resource, observed, at);
            var health = template.Ready == "exists" && observed is not null
                ? Health.Ready
                : Readiness.Of(observed, $"{resource.Kind} '{template.Name}'");
            draft.Add(template.Name, WithDefaults(draft, template.Name, resource), health);
        }
        catch (Exception error) when (error is FieldException or JsonException)
        {
            draft.Refuse($"{at}.base", $"is nested more than {ValueView.MaxDepth} levels deep, or holds a number past 2^53");
        }
    }

    private static void Check(Draft draft, ResourceTemplate template, Resource resource, Resource? observed, string at)
    {
        if (template.Base["apiVersion"] is not JsonValue || template.Base["kind"] is not JsonValue)
        {
            draft.Refuse($"{at}.base", "needs an apiVersion and a kind, both written out");
        }
        else if (observed is not null && observed.Kind != resource.Kind)
        {
            draft.RefuseChange($"{at}.base.kind", $"this name stands for a live {observed.Kind}; give the new kind a new name");
        }

        if (draft.Claim.IsNamespacedComposite && resource.Namespace is { } other && other != draft.Claim.Namespace)
        {
            draft.Refuse(
                $"{at}.base.metadata.namespace",
                "a namespaced XR composes in its own namespace only; remove this field");
        }
    }

    private static Resource WithDefaults(Draft draft, string key, Resource resource)
    {
        var metadata = new Metadata(Names.OfResource(draft.Claim, key), Labels: draft.Labels(Names.Stem(key, 63)));
        return new Resource(new Manifest(resource.ApiVersion, resource.Kind, metadata).ToResource().Body.Merge(resource.Body));
    }
}
