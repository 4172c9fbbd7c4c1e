namespace Crossplane.Fn.Compose.Core;

/// <param name="Kind">What follows from it.</param>
/// <param name="Field">A path in the claim or, starting with <c>input</c>, in the step's input; empty for neither.</param>
/// <param name="Message">What is wrong, and the remedy.</param>
public sealed record Refusal(RefusalKind Kind, string Field, string Message)
{
    public bool IsAboutInput => Field.StartsWith("input", StringComparison.Ordinal);

    /// <summary>The reason of the condition Accepted.</summary>
    public string Reason => Kind switch
    {
        RefusalKind.Invalid => IsAboutInput ? "InvalidInput" : "InvalidSpec",
        _ => "ChangeRefused",
    };

    public override string ToString() => Field.Length == 0 ? Message : $"{Field}: {Message}";
}

/// <summary>A field of the claim that is accepted, and does less than it says.</summary>
public sealed record Remark(string Field, string Message);

public enum RefusalKind
{
    /// <summary>Could not work for a new claim either. Nothing is applied.</summary>
    Invalid,

    /// <summary>Would lose what exists. Nothing is applied.</summary>
    Unsafe,

    /// <summary>The one field keeps its present value, and everything else is applied.</summary>
    HeldBack,
}
