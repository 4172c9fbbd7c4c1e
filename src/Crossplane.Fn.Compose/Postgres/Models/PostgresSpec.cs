using System.Text.Json;
using System.Text.Json.Serialization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Postgres.Models;

/// <summary>The spec of a PostgresDatabase or a PostgresqlInstance. package/apis/postgres.yaml describes each field.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowReadingFromString)]
internal sealed record PostgresSpec(
    string Backend = "cnpg",
    string Tier = "small",
    string? Region = null,
    int? Version = null,
    int? ConfirmVersion = null,
    string? Distribution = null,
    string? Database = null,
    string? Locale = null,
    StorageOptions? Storage = null,
    IReadOnlyList<string>? Extensions = null,
    PostgresqlOptions? Postgresql = null,
    BackupOptions? Backups = null,
    RestoreOptions? Restore = null,
    ImportOptions? Import = null,
    PoolerOptions? Pooler = null,
    PlacementOptions? Placement = null,
    MonitoringOptions? Monitoring = null,
    NameReference? PasswordSecretRef = null,
    ExternalOptions? External = null,
    SecretMetadata? ConnectionSecretMetadata = null,
    string DeletionPolicy = "Retain",
    NameReference? WriteConnectionSecretToRef = null)
{
    [JsonIgnore]
    public bool RetainsData => DeletionPolicy != "Delete";

    [JsonIgnore]
    public string? PasswordSecret => PasswordSecretRef?.Name.OrNull();

    [JsonIgnore]
    public string? ImportSecret => Import?.SecretName.OrNull();

    [JsonIgnore]
    public IReadOnlyList<string> ExtensionNames => [.. (Extensions ?? []).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The Secret that a namespaced XR gets. Crossplane writes a claim's, and only when asked to.</summary>
    public string ConnectionSecretOf(Claim claim) => WriteConnectionSecretToRef?.Name ?? Names.OfDefaultSecret(claim);

    /// <summary>The options that ask for something, as opposed to being absent, at their default or switched off.</summary>
    public IEnumerable<string> OptionsInUse()
    {
        (string Name, bool IsUsed)[] options =
        [
            ("tier", Tier != "small"),
            ("region", Region.OrNull() is not null),
            ("version", Version is not null),
            ("confirmVersion", ConfirmVersion > 0),
            ("database", Database is not null),
            ("distribution", Distribution.OrNull() is not null),
            ("locale", Locale.OrNull() is not null),
            ("storage", (Storage?.Size ?? Storage?.StorageClass).OrNull() is not null),
            ("extensions", Extensions?.Count > 0),
            ("postgresql", Postgresql?.Parameters?.Values.Any(PostgresqlOptions.IsSet) == true),
            ("backups", Backups is { Schedule: not (null or "none") } or { Schedule: null, Retention: not null }
                or { Request.Length: > 0 }),
            ("restore", Restore?.IsAsked == true),
            ("import", ImportSecret is not null),
            ("pooler", Pooler?.Enabled == true),
            ("placement", Placement is { Mode: not "single-region" } or { Regions.Count: > 0 } or { Primary.Length: > 0 }),
            ("monitoring", Monitoring?.Enabled == true),
            ("passwordSecretRef", PasswordSecret is not null),
            ("external", External is { SecretName.Length: > 0 } or { ClaimRef.Name.Length: > 0 } or { Host.Length: > 0 }),
            ("deletionPolicy", !RetainsData),
        ];
        return options.Where(option => option.IsUsed).Select(option => option.Name);
    }
}

internal sealed record StorageOptions(string? Size = null, string? StorageClass = null);

internal sealed record PostgresqlOptions(IReadOnlyDictionary<string, JsonElement>? Parameters = null)
{
    /// <summary>The word default stands for a parameter that the claim does not set.</summary>
    public static bool IsSet(JsonElement value) => value.ToString() != "default";
}

internal sealed record BackupOptions(string? Schedule = null, string? Retention = null, string? Request = null);

internal sealed record RestoreOptions(string Archive = "", string? Time = null, ClaimReference? ClaimRef = null)
{
    [JsonIgnore]
    public bool IsAsked => Archive.Length > 0 || ClaimRef is { Name.Length: > 0 };
}

internal sealed record ImportOptions(string SecretName = "", string? UrlKey = null);

internal sealed record SecretMetadata(
    IReadOnlyDictionary<string, string>? Labels = null,
    IReadOnlyDictionary<string, string>? Annotations = null);

internal sealed record PoolerOptions(bool Enabled = false, string PoolMode = "session");

internal sealed record MonitoringOptions(bool Enabled = false);

internal sealed record PlacementOptions(
    string Mode = "single-region",
    IReadOnlyList<string>? Regions = null,
    string? Primary = null,
    string? ForcePrimary = null,
    IReadOnlyList<string>? Retire = null);

internal sealed record ExternalOptions(
    string? SecretName = null,
    string? UrlKey = null,
    string? Host = null,
    int? Port = null,
    string? SslMode = null,
    ClaimReference? ClaimRef = null);

internal sealed record ClaimReference(string Name = "", string Kind = Api.PostgresDatabase);
