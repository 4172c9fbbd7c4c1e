using CsCheck;

namespace Crossplane.Fn.Testing;

public static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void Each<T>(Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 20261218);
        for (var index = 0; index < count; index++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {index} fails: {Check.Print(value)}", error);
            }
        }
    }
}
