namespace Crossplane.Fn.Compose.Postgres.Models;

/// <summary>How a refusal names a field of the Settings, given its path below <c>postgres</c>.</summary>
internal static class SettingsField
{
    /// <summary>For a fault that the platform has to mend.</summary>
    public static string Of(string path) => $"input.postgres.{path}";

    /// <summary>Ends the message of a claim that conflicts with the field, since either could give way.</summary>
    public static string See(string path) => $" (see postgres.{path} in the platform's Settings)";
}
