namespace Crossplane.Fn.Compose.Postgres.Models;

/// <summary>What a claim tells its owner. package/apis/postgres.yaml describes each field.</summary>
internal sealed record PostgresStatus
{
    public string? Host { get; init; }

    public string? ReadOnlyHost { get; init; }

    public int? Port { get; init; }

    public string? Database { get; init; }

    public string? Username { get; init; }

    public string? SslMode { get; init; }

    public string? PasswordSecret { get; init; }

    public string? CertificateSecret { get; init; }

    public string? Cluster { get; init; }

    public int? Version { get; init; }

    public string? Distribution { get; init; }

    public string? Phase { get; init; }

    public string? Instances { get; init; }

    public string? Storage { get; init; }

    public string? PrimaryRegion { get; init; }

    public IReadOnlyList<string>? StandbyRegions { get; init; }

    public string? Archive { get; init; }

    public string? LastBackup { get; init; }

    public string? RestorableSince { get; init; }

    public string? RequestedBackup { get; init; }

    public string? RecoveryParameters { get; init; }
}
