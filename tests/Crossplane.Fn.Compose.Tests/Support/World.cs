using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>One claim in a simulated cluster: the XRD's schema, Crossplane's reconciler, and <see cref="Providers"/>.</summary>
internal sealed class World(string spec = "{}", string settings = "{}")
{
    public const string WithBackups = "backups: {destinationPath: 's3://backups/', credentialsSecret: s3}";
    public const string WithRegions =
        "regions: {fsn: {providerConfig: k-fsn}, hel: {providerConfig: k-hel, clusterDomain: hel.example}, nbg: "
            + "{providerConfig: k-nbg}}";
    public const string Platform = $"{{{WithBackups}, {WithRegions}}}";

    public string Kind { get; init; } = Api.PostgresDatabase;

    public string Name { get; init; } = "blog";

    public string Namespace { get; init; } = "team-a";

    public bool IsNamespaced { get; init; }

    public string Uid { get; set; } = "0b6c1f0e-0000-4000-8000-000000000001";

    public string Spec { get; set; } = spec;

    /// <summary>The <c>postgres</c> part of the Settings.</summary>
    public string Settings { get; set; } = settings;

    /// <summary>Replaces the Settings as the step's input.</summary>
    public string? Input { get; set; }

    public Dictionary<string, IReadOnlyList<Resource>> Required { get; } = [];

    /// <summary>The composed resources that exist, by key.</summary>
    public Dictionary<string, JsonObject> Composed { get; } = [];

    public Providers Providers { get; init; } = new();

    public Resource? Composite { get; set; }

    public FunctionRequest Request()
    {
        var problems = new List<Problem>();
        var text =
            $"{{apiVersion: {Api.Version}, kind: {Kind}, metadata: {{name: '{Name}', namespace: '{Namespace}'}}, spec: {Spec}}}";
        var destination = new Destination(IsNamespaced ? Flavour.Namespaced : Flavour.Claims);
        var workspace = new Workspace(YamlReader.Read(new TextFile("claim.yaml", text), problems), destination, problems);
        Assert.Empty(problems);

        var metadata = new JsonObject { ["name"] = IsNamespaced ? Name : $"xr-{Uid[^5..]}", ["uid"] = Uid };
        var existing = Resource.From(new JsonObject { ["metadata"] = metadata, ["status"] = Composite?.Status.ToJsonNode() });
        return new FunctionRequest
        {
            Composite = workspace.Claims.Single().ToComposite(existing) with
            {
                ConnectionDetails = (Composite ?? Resource.Empty).ConnectionDetails,
            },
            Observed = Composed.ToDictionary(composed => composed.Key, composed => Providers.Observe(composed.Value)),
            Input = ValueView.From(
                Yaml.Parse(Input ?? $"{{apiVersion: {Api.InputVersion}, kind: Settings, postgres: {Settings}}}")),
            Required = Required,
        };
    }

    /// <summary>Calls the function and changes nothing.</summary>
    public Answer Ask() => new(ComposeFunction.Compose(Request(), Providers.Time.GetUtcNow()));

    /// <summary>One reconcile by Crossplane, without a move by any provider.</summary>
    public Answer Apply()
    {
        var request = Request();
        var answer = new Answer(ComposeFunction.Compose(request, Providers.Time.GetUtcNow()));
        if (answer.Response.IsFatal)
        {
            return answer;
        }

        foreach (var key in Composed.Keys.Except(answer.Keys).ToList())
        {
            Providers.Delete(Composed[key]);
            Composed.Remove(key);
        }

        foreach (var key in answer.Keys)
        {
            var desired = answer[key].AsObject();
            desired["status"] = Composed.GetValueOrDefault(key)?["status"]?.DeepClone();
            desired["metadata"]!["creationTimestamp"] =
                $"{Composed.GetValueOrDefault(key).At("metadata/creationTimestamp") ?? Providers.Time.GetUtcNow().ToRfc3339()}";
            Composed[key] = desired;
        }

        Composite = new Resource(request.Composite.Body.With("status", ValueView.From(answer.StatusWithConditions)))
        {
            ConnectionDetails = answer.Response.Composite.ConnectionDetails,
        };
        return answer;
    }

    /// <summary>Reconciles and lets the providers work, until two rounds have changed nothing.</summary>
    public Answer Settle()
    {
        var (before, quietRounds) = ("", 0);
        for (var round = 0; round < 15 && quietRounds < 2; round++)
        {
            Step();
            var now = string.Concat(Composed.Values.Select(composed => composed.ToJsonString()));
            (before, quietRounds) = (now, now == before ? quietRounds + 1 : 0);
        }

        return Apply();
    }

    public Answer Step()
    {
        var answer = Apply();
        Providers.Time.Advance(TimeSpan.FromSeconds(1));
        Composed.Values.ToList().ForEach(Providers.Reconcile);
        return answer;
    }

    /// <summary>The first answer that meets the condition.</summary>
    public Answer StepUntil(Func<Answer, bool> condition) =>
        Enumerable.Range(0, 20).Select(_ => Step()).FirstOrDefault(condition)
        ?? throw new InvalidOperationException($"It never came to that: {Ask().Condition("DatabaseReady").Message}");

    /// <summary>Lets time pass, and then everything settle.</summary>
    public Answer After(TimeSpan span)
    {
        Providers.Time.Advance(span);
        return Settle();
    }

    public World Settled()
    {
        var answer = Settle();
        Assert.True(answer.IsReady, string.Join(" | ", answer.Response.Conditions.Select(condition => condition.Message)));
        return this;
    }

    /// <summary>Changes the claim, and calls the function.</summary>
    public Answer Edit(string newSpec)
    {
        Spec = newSpec;
        return Ask();
    }

    public void DeleteClaim()
    {
        Composed.Values.ToList().ForEach(Providers.Delete);
        Composed.Clear();
        Composite = null;
        Uid = Uid[..^5] + Names.Hash(Uid, 6)[..5];
    }

    /// <summary>A wrapped object as its wrapper last saw it, to be tampered with.</summary>
    public JsonNode Seen(string key) => Composed[key]["status"]!["atProvider"]!["manifest"]!;

    public void SetConditions(string key, string yaml) => Composed[key]["status"]!["conditions"] = Yaml.Parse(yaml);
}
