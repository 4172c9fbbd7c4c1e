namespace Crossplane.Fn.Compose.Expressions;

/// <summary>
/// Bounds the time and the memory of evaluation. Each term costs a step, and so does each item, every eight characters that
/// are made or searched, and each microsecond of a regular expression.
/// </summary>
public sealed class Budget
{
    public const int Steps = 1_000_000;

    private const int CharactersPerStep = 8;

    private long left = Steps;

    internal static string Exceeded { get; } = $"takes more than {Steps:N0} steps, with the other expressions; do less in them";

    /// <summary>False once it is used up.</summary>
    internal bool Spend(long steps = 1) => (left -= steps) >= 0;

    internal bool SpendOnText(long length) => Spend(length / CharactersPerStep);
}
