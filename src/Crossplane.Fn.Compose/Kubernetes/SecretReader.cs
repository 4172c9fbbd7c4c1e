using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Kubernetes;

/// <summary>Reads keys of a Secret in the claim's namespace, through an Object's connection details.</summary>
/// <param name="ProviderConfig">Chooses the cluster.</param>
/// <param name="Secret">The Secret's name.</param>
/// <param name="Keys">The name to read each key under, and the key.</param>
internal sealed partial record SecretReader(string ProviderConfig, string Secret, params (string Name, string Key)[] Keys)
{
    private const int HashLength = 8;

    /// <summary>Fields to read beside the keys, which nothing waits for.</summary>
    public IReadOnlyList<(string Name, string Path)> MoreFields { get; init; } = [];

    /// <summary>Whether a claim that was ready stays ready while it waits for these keys, as for a certificate.</summary>
    public bool IsExtra { get; init; }

    /// <inheritdoc cref="Managed.LookAgainAt"/>
    public string? LookAgainAt { get; init; }

    /// <summary>The observed Object, once its connection details hold every key.</summary>
    public Resource? AddTo(Draft draft, string key)
    {
        var observed = draft.Observed(key);
        var isRead = Keys.All(wanted => observed?.ConnectionDetail(wanted.Name) is not null);
        var fields = Keys.Select(wanted => (wanted.Name, Path: PathOf(wanted.Key))).Concat(MoreFields);
        var details = fields.Select(
            field => new ObjectConnectionDetail("v1", "Secret", draft.Claim.Namespace, Secret, field.Path, field.Name));
        var reader = KubernetesObject.Reader(draft.Claim, "credentials", ProviderConfig, [.. details]) with
        {
            WritesSecret = true,
            LookAgainAt = LookAgainAt,
        };
        var health = HealthOf(observed, isRead);
        reader.AddTo(draft, key, IsExtra && draft.WasReady && health.State == HealthState.Waiting ? Health.Ready : health);
        return isRead ? observed : null;
    }

    /// <summary>A key for a source that can change, so that what was read from the old one is never taken for the new.</summary>
    public string KeyAfter(string prefix)
    {
        var source = string.Join('/', [ProviderConfig, Secret, .. Keys.Select(wanted => $"{wanted.Name}={wanted.Key}")]);
        return $"{prefix}-{Names.Hash(source, HashLength)}";
    }

    /// <summary>Whether <see cref="KeyAfter"/> can have made the key, for whatever source.</summary>
    public static bool IsKeyAfter(string prefix, string key) =>
        key.StartsWith($"{prefix}-", StringComparison.Ordinal) && key.Length == prefix.Length + 1 + HashLength;

    private static string PathOf(string key) => key.Contains('.') ? $"data[{key}]" : $"data.{key}";

    private Health HealthOf(Resource? observed, bool isRead)
    {
        var health = Health.OfManaged(observed, $"The reader of Secret {Secret}");
        var isMissing = health.Message.Contains($"\"{Secret}\" not found", StringComparison.Ordinal);
        if (MissingKey().Match(health.Message) is { Success: true } missing)
        {
            return Health.NeedsAttention($"Secret {Secret} needs the key {missing.Groups["key"]}");
        }

        if (health.State == HealthState.ProviderError && !isMissing)
        {
            return health;
        }

        var keys = string.Join(" and ", Keys.Select(wanted => wanted.Key));
        return isRead && !isMissing ? Health.Ready : Health.Waiting($"Waiting for {keys} in Secret {Secret}");
    }

    [GeneratedRegex(@"data[.\[](?<key>[\w.-]+)\]?: no such field")]
    private static partial Regex MissingKey();
}
