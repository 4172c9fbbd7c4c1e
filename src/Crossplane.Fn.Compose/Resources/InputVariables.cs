using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>The variables that the expressions of a Resources input read. Each is made when it is first asked for.</summary>
internal sealed class InputVariables(Draft draft, List<ResourceTemplate> templates)
{
    private readonly Dictionary<string, object?> known = [];

    /// <summary>The XR of a claim has a random name and no namespace, and the author means the claim's.</summary>
    private Dictionary<string, object?> Metadata => draft.Request.Composite.Metadata.Fields()
        .Where(entry => entry.Key is not ("name" or "namespace"))
        .Select(entry => (entry.Key, Value: CelValues.Of(entry.Value)))
        .Concat([(Key: "name", Value: draft.Claim.Name), (Key: "namespace", Value: draft.HomeNamespace)])
        .Where(entry => entry.Value is not null)
        .ToDictionary();

    /// <summary>Whether the variable shows what exists, so that what it lacks now can come later.</summary>
    public static bool IsOfCluster(string name) => name is "resources" or "secrets" or "status";

    /// <summary>Null for a name that is no variable.</summary>
    public object? Find(string name) => known.TryGetValue(name, out var value) ? value : known[name] = ValueOf(name);

    // Only the variable secrets may show a Secret's data. Its annotations are hidden too, since they can hold a copy.
    private static object Visible(Resource observed)
    {
        if (!(KubernetesObject.Asked(observed) ?? observed).IsSecret())
        {
            return observed.Body;
        }

        var names = new Dictionary<string, object?> { ["name"] = observed.Name, ["namespace"] = observed.Namespace };
        var status = default(ValueView).With("conditions", observed.Status["conditions"]);
        return new Dictionary<string, object?> { ["metadata"] = names, ["status"] = status };
    }

    private static Dictionary<string, object?> DetailsOf(Resource observed)
    {
        var details = observed.IsSecret() ? SecretData.Of(observed) : SecretData.OfConnection(observed);
        return details.ToDictionary(entry => entry.Key, entry => (object?)entry.Value);
    }

    private object? ValueOf(string name) => name switch
    {
        "spec" or "status" => draft.Request.Composite.Body[name],
        "metadata" => Metadata,
        "resources" => ByName(Visible),
        "secrets" => ByName(DetailsOf),
        _ => null,
    };

    // The resources of a forEach stand under their items.
    private Dictionary<string, object?> ByName(Func<Resource, object> view)
    {
        var byName = new Dictionary<string, object?>();
        foreach (var template in templates)
        {
            if (template.ForEach is not null)
            {
                byName[template.Name] = draft.Request.Observed.Where(observed => template.ItemOf(observed.Key) is not null)
                    .ToDictionary(observed => template.ItemOf(observed.Key)!, observed => (object?)view(observed.Value));
            }
            else if (draft.Observed(template.Name) is { } observed)
            {
                byName[template.Name] = view(observed);
            }
        }

        return byName;
    }
}
