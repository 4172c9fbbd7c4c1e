namespace Crossplane.Fn.Compose.Core;

/// <summary>The names that users write.</summary>
public static class Api
{
    public const string Group = "compose.openova.io";
    public const string Version = Group + "/v1alpha1";
    public const string PostgresDatabase = "PostgresDatabase";
    public const string PostgresqlInstance = "PostgresqlInstance";
    public const string DynadotPoolAllocation = "DynadotPoolAllocation";

    public const string InputVersion = "fn." + Group + "/v1alpha1";
    public const string Settings = "Settings";
    public const string Resources = "Resources";

    public static bool IsDatabase(string kind) => kind is PostgresDatabase or PostgresqlInstance;

    public static bool IsBuiltIn(string kind) => IsDatabase(kind) || kind == DynadotPoolAllocation;
}
