using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Marks what holds data, so that no edit drops it, and lets it outlive a claim that says Retain.</summary>
/// <param name="draft">The response.</param>
/// <param name="providesDatabase">Whether the resources are a PostgresDatabase's, so that any may have its data.</param>
internal sealed class Retention(Draft draft, bool providesDatabase)
{
    private readonly bool isAsked = draft.Request.Composite.Spec["deletionPolicy"].AsText() == "Retain";
    private bool hasHolder;

    public static bool IsManaged(JsonObject body) => (body["spec"] as JsonObject)?.ContainsKey("forProvider") == true;

    /// <summary>Returns what the resource holds; null for nothing.</summary>
    public string? Apply(ResourceTemplate template, string key, JsonObject body)
    {
        var holds = template.Holds ?? Implied(body);
        if (holds is null or ResourceTemplate.HoldsNothing)
        {
            return null;
        }

        hasHolder = true;
        if (isAsked && !TryOrphan(body))
        {
            draft.Remark("spec.deletionPolicy", $"Retain cannot be honoured: '{key}' ({body["kind"]}) is deleted with the claim. "
                + "The Composition must pass the policy on to it, or wrap it in a provider-kubernetes Object");
        }

        return holds;
    }

    /// <summary>
    /// Under a new name a wrapped object would start empty. One that is not wrapped is never renamed by Crossplane.
    /// </summary>
    public void GuardName(string what, JsonObject body, Resource observed)
    {
        var desired = new Resource(ValueView.From(body));
        const string Remedy = "undo the change, or create a new claim";
        if ((KubernetesObject.Asked(desired), KubernetesObject.Asked(observed)) is ({ } asked, { } live))
        {
            if ((asked.Namespace, asked.Name) != (live.Namespace, live.Name))
            {
                draft.RefuseChange("spec", $"this would replace {live.Kind} {live.Name} in {what} with an empty one; {Remedy}");
            }
        }
        else if (desired.Name.Length > 0 && desired.Name != observed.Name)
        {
            draft.HoldBack("spec", $"{what} is called {observed.Name}, and cannot be renamed; {Remedy}");
            body["metadata"]!["name"] = observed.Name;
        }
    }

    /// <param name="isRead">Whether the Composition reads the policy, and so deals with it by itself.</param>
    public void RemarkIfIdle(bool isRead)
    {
        if (isAsked && !hasHolder && !isRead)
        {
            draft.Remark("spec.deletionPolicy", "Retain keeps nothing, because no resource of the Composition says holds: data");
        }
    }

    private bool TryOrphan(JsonObject body)
    {
        var (apiVersion, spec) = ($"{body["apiVersion"]}", body["spec"] as JsonObject);
        if (Nesting.KindOf(apiVersion, $"{body["kind"]}") is not null && spec is not null)
        {
            spec["deletionPolicy"] = "Retain";
            return true;
        }

        if (spec is null || !IsManaged(body))
        {
            return $"{spec?["deletionPolicy"]}" is "Retain" or "Orphan";
        }

        // A namespaced managed resource has no deletionPolicy, and a list that names Delete overrules one.
        var isNamespaced = draft.Claim.IsNamespacedComposite || apiVersion.Contains(".m.", StringComparison.Ordinal);
        var policies = (spec["managementPolicies"] as JsonArray)?.Select(policy => $"{policy}").ToList() ?? ["*"];
        if (isNamespaced || !policies.Contains("*"))
        {
            var kept = policies.Contains("*") ? ManagementPolicies.AllButDelete : policies.Except(["Delete"]);
            spec["managementPolicies"] = new JsonArray([.. kept.Select(policy => (JsonNode)policy)]);
        }

        if (isNamespaced)
        {
            spec.Remove("deletionPolicy");
        }
        else
        {
            spec["deletionPolicy"] = "Orphan";
        }

        return true;
    }

    private string? Implied(JsonObject body)
    {
        var inner = ((body["spec"] as JsonObject)?["forProvider"] as JsonObject)?["manifest"] as JsonObject ?? body;
        var (apiVersion, kind) = ($"{inner["apiVersion"]}", $"{inner["kind"]}");
        return Nesting.KindOf(apiVersion, kind) switch
        {
            Api.DynadotPoolAllocation => HoldsAnnotation.Name,
            _ when apiVersion.StartsWith($"{Api.Group}/", StringComparison.Ordinal) => HoldsAnnotation.Data,
            _ when DataKinds.HoldsData(apiVersion, kind) => HoldsAnnotation.Data,
            _ when providesDatabase && DataKinds.MayHoldData(apiVersion, kind) => HoldsAnnotation.Data,
            _ => null,
        };
    }
}
