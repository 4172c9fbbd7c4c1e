using System.Diagnostics.CodeAnalysis;

namespace Crossplane.Fn.Benchmarks;

/// <summary>Something is missing, or a program did not do the work, so a figure would mean nothing.</summary>
internal sealed class BenchmarkException(string message) : Exception(message)
{
    public static void ThrowUnless([DoesNotReturnIf(false)] bool condition, string message)
    {
        if (!condition)
        {
            throw new BenchmarkException(message);
        }
    }
}
