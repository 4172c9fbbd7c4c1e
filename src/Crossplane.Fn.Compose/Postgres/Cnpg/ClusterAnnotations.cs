using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>What a Cluster remembers for the function. It is kept there because it has to outlive the claim.</summary>
internal static class ClusterAnnotations
{
    /// <summary>The archive's name, also while backups are off.</summary>
    public const string Archive = Api.Group + "/archive";

    /// <summary>The member that takes writes, or that a switchover is heading for.</summary>
    public const string Primary = Api.Group + "/primary";

    public const string Distribution = Api.Group + "/distribution";

    /// <summary>The claim that it was restored from, where that claim was seen.</summary>
    public const string RestoredFrom = Api.Group + "/restored-from";

    /// <summary>What was in doubt about its restore when that began.</summary>
    public const string RestoreCaveat = Api.Group + "/restore-caveat";

    /// <summary>The Secret that named the database that it was imported from.</summary>
    public const string ImportedFrom = Api.Group + "/imported-from";

    /// <summary>The limits that it took over from the claim that it was restored from.</summary>
    public const string InheritedParameters = Api.Group + "/inherited-parameters";

    /// <summary>The highest limits that it has had, which a restore of its archive needs.</summary>
    public const string RecoveryParameters = Api.Group + "/recovery-parameters";

    /// <summary>The <see cref="AwaitedRestart"/> that ends a restore.</summary>
    public const string RestoredAfter = Api.Group + "/restored-after";

    /// <summary>The <see cref="AwaitedRestart"/> that gives the instances their archiver.</summary>
    public const string ArchivingAfter = Api.Group + "/archiving-after";

    /// <summary>A time before backups were last switched on, and after any earlier backup.</summary>
    public const string ArchiveGap = Api.Group + "/archive-gap";

    /// <summary>The version of the owner's own Secret. A change makes the operator read that Secret, labelled or not.</summary>
    public const string PasswordVersion = Api.Group + "/password-version";
}
