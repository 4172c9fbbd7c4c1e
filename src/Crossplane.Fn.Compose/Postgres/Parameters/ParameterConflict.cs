namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Parameters that cannot be together.</summary>
/// <param name="Message">What is wrong, and the remedy.</param>
/// <param name="Names">The parameters that take part, with the likeliest culprit first.</param>
internal sealed record ParameterConflict(string Message, params string[] Names)
{
    /// <summary>The parameter that the message is about, if that can be one which the claim does not set.</summary>
    public string? Subject { get; init; }

    /// <summary>The field of the tier that takes part, if one does.</summary>
    public string? TierField { get; init; }
}
