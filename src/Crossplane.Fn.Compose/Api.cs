namespace Crossplane.Fn.Compose;

/// <summary>The names that users write.</summary>
internal static class Api
{
    public const string Group = "compose.openova.io";
    public const string Version = Group + "/v1alpha1";
    public const string PostgresDatabase = "PostgresDatabase";
    public const string PostgresqlInstance = "PostgresqlInstance";
    public const string DynadotPoolAllocation = "DynadotPoolAllocation";

    public const string InputVersion = "fn." + Group + "/v1alpha1";
    public const string Settings = "Settings";
    public const string Resources = "Resources";

    /// <summary>Marks a composed resource whose loss cannot be undone. The value is a <see cref="Core.Holding"/>.</summary>
    public const string HoldsAnnotation = Group + "/holds";
}
