using System.Text.Json.Serialization.Metadata;

namespace Crossplane.Fn.Compose.Core;

/// <summary>A response in the making, with everything that a composer has to say about it.</summary>
internal sealed class Draft
{
    private readonly Dictionary<string, string> labels;
    private readonly List<Refusal> refusals = [];
    private readonly List<string> notes = [];
    private readonly List<Remark> remarks = [];
    private readonly HashSet<string> retired = [];

    public Draft(FunctionRequest request)
    {
        Request = request;
        Response = request.Respond();

        var own = Claim.Of(request.Composite);
        var atHome = own.WithHomeOf(request.Composite);

        // Only a built-in database takes its parent's namespace. For the rest, that would rename what has been composed.
        var needsHome = Api.IsDatabase(atHome.Kind) && request.Input["kind"].AsText() != Api.Resources;
        Claim = needsHome ? atHome : own;
        HomeNamespace = atHome.Namespace;
        labels = new Dictionary<string, string>
        {
            ["app.kubernetes.io/name"] = Names.Stem(Claim.Kind, 63),
            ["app.kubernetes.io/instance"] = Claim.Name,
            ["app.kubernetes.io/managed-by"] = "crossplane",
        };
    }

    public FunctionRequest Request { get; }

    public FunctionResponse Response { get; }

    public Claim Claim { get; }

    /// <summary>That of the claim, or of the claim that this XR was composed for.</summary>
    public string? HomeNamespace { get; }

    /// <summary>Whether the XR is of our group.</summary>
    public bool IsOurs => Request.Composite.ApiVersion.StartsWith(Api.Group + "/", StringComparison.Ordinal);

    public DateTimeOffset? Now { get; init; }

    /// <summary>True in a plan, where nothing waits for a value that only a cluster can give.</summary>
    public bool IsForecast { get; init; }

    /// <summary>The type of the condition that tells whether the thing is usable.</summary>
    public string? ConditionType { get; set; }

    /// <summary>That of the part that is worst off; of the first one, among equals.</summary>
    public Health Health { get; private set; } = Health.Ready;

    public IReadOnlyList<Refusal> Refusals => refusals;

    public IReadOnlyList<string> Notes => notes;

    public IReadOnlyList<Remark> Remarks => remarks;

    public bool IsRefused => refusals.Exists(refusal => refusal.Kind != RefusalKind.HeldBack);

    /// <summary>Whether the last response said that the thing is usable, whichever generation that was about.</summary>
    /// <remarks>Crossplane blanks the function's conditions while it cannot call it, as in an upgrade, but keeps Ready.</remarks>
    public bool WasReady => StatusOf(ConditionType ?? "") switch
    {
        "True" => true,
        "Unknown" => StatusOf("Ready") == "True",
        _ => false,
    };

    /// <summary>False if the time of the call or <paramref name="since"/> is not known.</summary>
    public bool HasPassed(TimeSpan span, DateTimeOffset? since) => Now - since >= span;

    public Resource? Observed(string key) => Request.Observed.GetValueOrDefault(key);

    /// <summary>Null if the value is missing, or does not fit and was refused.</summary>
    public T? Read<T>(ValueView value, string field, JsonTypeInfo<T> type)
    {
        try
        {
            return value.Read(type);
        }
        catch (FieldException error)
        {
            Refuse(error.Field.Length == 0 ? field : $"{field}.{error.Field}", error.Problem);
            return default;
        }
    }

    public void Add(string key, Resource resource, Health health)
    {
        if (Request.Desired.ContainsKey(key))
        {
            Refuse("input", $"an earlier step of the pipeline already composes the key '{key}'; rename it there");
        }

        Response.Resources[key] = resource with { Ready = health.IsReady };
        Report(health);
    }

    /// <summary>
    /// Composes parts that the claim has given up waiting for. They count as ready, and their health is returned.
    /// </summary>
    public Health ComposeWithoutWaiting(Action compose)
    {
        var (before, others) = (Health, Response.Resources.Keys.ToList());
        Health = Health.Ready;
        compose();
        foreach (var key in Response.Resources.Keys.Except(others).ToList())
        {
            Response.Resources[key] = Response.Resources[key] with { Ready = true };
        }

        var unawaited = Health;
        Health = before;
        return unawaited;
    }

    public void Report(Health health) => Health = health.State > Health.State ? health : Health;

    public void Refuse(string field, string message) => refusals.Add(new Refusal(RefusalKind.Invalid, field, message));

    public void RefuseChange(string field, string message) => refusals.Add(new Refusal(RefusalKind.Unsafe, field, message));

    public void HoldBack(string field, string message) => refusals.Add(new Refusal(RefusalKind.HeldBack, field, message));

    /// <summary>Something that the owner should know, though nothing is wrong.</summary>
    public void Note(string message) => notes.Add(message);

    /// <summary>A note about a field that does less than its owner expects. The CLI warns of it.</summary>
    public void Remark(string field, string message)
    {
        remarks.Add(new Remark(field, message));
        Note($"{field}: {message}.");
    }

    /// <summary>Lets a resource that holds data leave the desired state, because the claim says so in as many words.</summary>
    public void Retire(string key) => retired.Add(key);

    public bool IsRetired(string key) => retired.Contains(key);

    public Dictionary<string, string> Labels(string component) => new(labels) { ["app.kubernetes.io/component"] = component };

    public void AddLabels(IReadOnlyDictionary<string, string>? platformLabels)
    {
        foreach (var (name, value) in platformLabels?.OrderBy(label => label.Key, StringComparer.Ordinal).ToList() ?? [])
        {
            if (!MetadataRules.IsLabel(name, value))
            {
                Refuse($"input.labels.{name}", MetadataRules.NotALabel);
            }

            labels[name] = value ?? "";
        }
    }

    private string? StatusOf(string condition) => Request.Composite.LastCondition(condition)["status"].AsText();
}
