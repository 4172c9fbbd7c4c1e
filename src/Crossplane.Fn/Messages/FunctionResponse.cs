using System.Text;
using Crossplane.Fn.Messages;

namespace Crossplane.Fn;

/// <summary>What one step of a pipeline answers. Start it with <see cref="FunctionRequest.Respond"/>.</summary>
public sealed class FunctionResponse
{
    private readonly FunctionRequest request;
    private readonly SortedDictionary<string, ResourceSelector> requirements = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, SchemaSelector> schemaRequirements = new(StringComparer.Ordinal);
    private readonly List<Condition> conditions = [];
    private TimeSpan ttl = TimeSpan.FromMinutes(1);

    internal FunctionResponse(FunctionRequest request)
    {
        this.request = request;
        Composite = request.DesiredComposite ?? Resource.Empty;
        Context = request.Context;
        foreach (var (key, resource) in request.Desired)
        {
            Resources[key] = resource;
        }
    }

    public string? Tag => request.Tag;

    /// <summary>
    /// When Crossplane 1.20 and later call again; a minute by default. It is zero while a requirement is unanswered,
    /// because 1.20 would otherwise replay this response from its cache.
    /// </summary>
    public TimeSpan Ttl
    {
        get => IsAnswered ? ttl : TimeSpan.Zero;
        set => ttl = value >= TimeSpan.Zero ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The desired composite: its status, its connection details and whether it is ready.</summary>
    public Resource Composite { get; set; }

    /// <summary>
    /// Everything that should exist, by key. Crossplane deletes an observed resource whose key is missing here.
    /// </summary>
    public IDictionary<string, Resource> Resources { get; } = new SortedDictionary<string, Resource>(StringComparer.Ordinal);

    public ValueView Context { get; set; }

    /// <summary>An object for the status of an Operation. A Composition ignores it.</summary>
    public ValueView Output { get; set; }

    public IList<Result> Results { get; } = [];

    public IReadOnlyList<Condition> Conditions => conditions;

    public IReadOnlyDictionary<string, ResourceSelector> Requirements => requirements;

    public IReadOnlyDictionary<string, SchemaSelector> SchemaRequirements => schemaRequirements;

    public bool IsFatal => Results.Any(result => result.Severity == Severity.Fatal);

    internal FunctionRequest Request => request;

    private bool IsAnswered => (requirements.Count == 0 || requirements.Keys.All(request.Required.ContainsKey))
        && (schemaRequirements.Count == 0 || schemaRequirements.Keys.All(request.RequiredSchemas.ContainsKey));

    /// <summary>Reads the serialized RunFunctionResponse that another function gave to <paramref name="request"/>.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a protobuf message.</exception>
    public static FunctionResponse Parse(FunctionRequest request, ReadOnlyMemory<byte> message) =>
        ResponseDecoder.Decode(request, message);

    /// <summary>Desires a resource, which is ready when <see cref="Readiness.Of"/> says so of the observed one.</summary>
    public Readiness Desire(string key, Resource resource)
    {
        var readiness = Readiness.Of(request.Observed.GetValueOrDefault(key), $"{resource.Kind} '{key}'");
        Resources[key] = resource with { Ready = readiness.IsReady };
        return readiness;
    }

    /// <summary>Adds to the composite's status, keeping the fields that earlier steps set.</summary>
    public void MergeStatus(ValueView status) =>
        Composite = Composite with { Body = Composite.Body.With("status", Composite.Status.Merge(status)) };

    /// <summary>Publishes to a claim's connection Secret. A namespaced composite has none: compose a Secret instead.</summary>
    public void Publish(IEnumerable<KeyValuePair<string, string>> details)
    {
        var all = new Dictionary<string, ReadOnlyMemory<byte>>(Composite.ConnectionDetails);
        foreach (var (key, value) in details)
        {
            all[key] = Encoding.UTF8.GetBytes(value);
        }

        Composite = Composite with { ConnectionDetails = all };
    }

    public void SetCondition(Condition condition)
    {
        conditions.RemoveAll(earlier => earlier.Type == condition.Type);
        conditions.Add(condition);
    }

    /// <summary>
    /// Asks Crossplane for other objects; call it on every run. Returns null until they are fetched, and then those
    /// that match. Crossplane 1.x ignores the selector's namespace, so that is checked here.
    /// </summary>
    public IReadOnlyList<Resource>? Require(string key, ResourceSelector selector)
    {
        requirements[key] = selector;
        return request.Required.TryGetValue(key, out var found)
            ? [.. found.Where(selector.Matches).OrderBy(item => $"{item.Namespace}/{item.Name}", StringComparer.Ordinal)]
            : null;
    }

    /// <summary>
    /// Asks Crossplane for the OpenAPI v3 schema of a kind; call it on every run. Returns null until it is fetched. The value
    /// is missing if the cluster has no such kind, or if Crossplane lacks <see cref="Capability.RequiredSchemas"/>.
    /// </summary>
    public ValueView? RequireSchema(string key, SchemaSelector selector)
    {
        var isAnswered = request.RequiredSchemas.TryGetValue(key, out var schema);
        if (!isAnswered && !request.Capabilities.Contains(Capability.RequiredSchemas))
        {
            return default(ValueView);
        }

        AskForSchema(key, selector);
        return isAnswered ? schema : null;
    }

    /// <summary>
    /// Stops the pipeline, so that nothing is applied or deleted. Return the result: <c>return response.Fail(…)</c>.
    /// A fatal result never reaches a claim, so the reason is set as a false condition as well.
    /// </summary>
    public FunctionResponse Fail(string conditionType, string reason, string message)
    {
        SetCondition(Condition.False(conditionType, reason, message));
        Results.Add(new Result(Severity.Fatal, reason, message));
        return this;
    }

    /// <summary>The serialized RunFunctionResponse.</summary>
    public ReadOnlyMemory<byte> Serialize() => ResponseEncoder.Encode(this);

    internal void AskForSchema(string key, SchemaSelector selector) => schemaRequirements[key] = selector;
}
