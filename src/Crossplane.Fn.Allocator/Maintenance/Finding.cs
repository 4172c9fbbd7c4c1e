namespace Crossplane.Fn.Allocator.Maintenance;

/// <param name="Subject">The database or a pool.</param>
/// <param name="Check">What was looked at.</param>
/// <param name="Result">ok, warning or failed.</param>
/// <param name="Detail">What was seen, and the remedy.</param>
public sealed record Finding(string Subject, string Check, string Result, string Detail)
{
    public const string Ok = "ok";
    public const string Warning = "warning";
    public const string Failed = "failed";
}
