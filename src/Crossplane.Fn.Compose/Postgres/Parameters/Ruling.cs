namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What is to be done with one parameter. The default value takes it as it is.</summary>
/// <param name="Fault">Why it cannot be given to the server.</param>
/// <param name="Note">What its owner should know, though it is given to the server.</param>
/// <param name="Spelling">What is written instead, if the same value has a safer spelling.</param>
internal readonly record struct Ruling(string? Fault = null, string? Note = null, string? Spelling = null)
{
    public static Ruling Need(bool isMet, string fault) => isMet ? default : new Ruling(fault);
}
