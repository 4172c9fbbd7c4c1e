using System.Text;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Resources;

/// <summary>A claim team-a/shop under a Resources input. The test plays the providers, by setting statuses and details.</summary>
internal sealed class Blueprint(string input, string spec = "{}")
{
    private readonly Dictionary<string, Dictionary<string, ReadOnlyMemory<byte>>> details = [];
    private Resource last = Resource.Empty;

    public string Input { get; set; } = input;

    public string Spec { get; set; } = spec;

    /// <summary>Crossplane's own, on the XR.</summary>
    public string Conditions { get; set; } = "[]";

    public string Kind { get; init; } = "Site";

    public bool IsNamespaced { get; init; }

    public Dictionary<string, JsonObject> Live { get; } = [];

    /// <summary>One reconcile by Crossplane.</summary>
    public Answer Apply()
    {
        var answer = new Answer(ComposeFunction.Compose(Request()));
        if (answer.Response.IsFatal)
        {
            return answer;
        }

        foreach (var key in Live.Keys.Except(answer.Keys).ToList())
        {
            Live.Remove(key);
        }

        foreach (var key in answer.Keys)
        {
            var status = Live.GetValueOrDefault(key)?["status"]?.DeepClone();
            (Live[key] = answer[key].AsObject())["status"] = status;
        }

        last = answer.Response.Composite;
        return answer;
    }

    /// <summary>The same, after a provider has reported this status.</summary>
    public Answer After(string key, string status)
    {
        Live[key]["status"] = Yaml.Parse(status);
        return Apply();
    }

    public void SetDetails(string key, string yaml) => details[key] = Yaml.Parse(yaml).AsObject()
        .ToDictionary(entry => entry.Key, entry => (ReadOnlyMemory<byte>)Encoding.UTF8.GetBytes($"{entry.Value}"));

    private FunctionRequest Request()
    {
        var composite = Yaml.Parse(IsNamespaced
            ? $"{{apiVersion: {Api.Version}, kind: {Kind}, metadata: {{name: shop, namespace: team-a}}, spec: {Spec}}}"
            : $"{{apiVersion: {Api.Version}, kind: X{Kind}, metadata: {{name: shop-x7k2p}}, spec: {Spec}}}");
        if (!IsNamespaced)
        {
            composite["spec"]!["claimRef"] = Yaml.Parse("{name: shop, namespace: team-a}");
        }

        composite["status"] = last.Status.With("conditions", ValueView.From(Yaml.Parse(Conditions))).ToJsonNode();
        return new FunctionRequest
        {
            Composite = Resource.From(composite.AsObject()) with { ConnectionDetails = last.ConnectionDetails },
            Observed = Live.ToDictionary(
                live => live.Key,
                live => Resource.From(live.Value) with { ConnectionDetails = details.GetValueOrDefault(live.Key) ?? [] }),
            Input = ValueView.From(Yaml.Parse($"apiVersion: {Api.InputVersion}\nkind: Resources\n{Input}")),
        };
    }
}
