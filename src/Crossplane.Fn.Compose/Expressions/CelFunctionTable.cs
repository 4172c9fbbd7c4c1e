using System.Collections.Concurrent;
using Cel;
using Cel.Internal;
using Crossplane.Fn.Compose.Core;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Compose.Expressions;

/// <summary>The operators and functions that an expression can call.</summary>
internal static class CelFunctionTable
{
    // What the library does right, and in a time that grows only with its arguments.
    private static readonly string[] Standard =
    [
        "bool", "bytes", "double", "duration", "int", "string", "timestamp", "getDate", "getDayOfMonth", "getDayOfWeek",
        "getDayOfYear", "getFullYear", "getHours", "getMilliseconds", "getMinutes", "getMonth", "getSeconds",
    ];

    private static readonly string[] Own =
        ["size", "type", "dyn", "hasValue", "value", "orValue", "or", "optional.of", "optional.none", .. TextFunctions.Names];

    private static readonly Lazy<ConcurrentDictionary<string, List<FunctionRegistration>>> Library = new(() =>
    {
        var functions = new ConcurrentDictionary<string, List<FunctionRegistration>>();
        CelFunctions.InitializeFunctions(functions);
        return functions;
    });

    public static bool Knows(string name) => Own.Contains(name) || Standard.Contains(name);

    public static string HintFor(string name) => Spelling.Hint(name, Own.Concat(Standard));

    public static object? Invoke(Term.Invocation call, object?[] arguments, Budget budget)
    {
        try
        {
            // The one null that is a result. From Dispatch it would mean that the arguments do not fit.
            if (call.Name == "orValue" && arguments is [Maybe, null])
            {
                return null;
            }

            return Dispatch(call.Name, arguments, budget) ?? Mismatch(call, arguments);
        }
        catch (CelNoSuchOverloadException)
        {
            return Mismatch(call, arguments);
        }
        catch (Exception error) when (IsAboutValue(error))
        {
            // The library's message would quote the value.
            return new Setback(call.Text, error is CelDivideByZeroException or CelModulusByZeroException
                ? "divides by zero"
                : "cannot be done with these values: one is out of range, or not in the right form");
        }
    }

    private static bool IsAboutValue(Exception error) =>
        error is CelException or ArgumentException or FormatException or ArithmeticException or NotSupportedException;

    private static Setback Mismatch(Term.Invocation call, object?[] arguments) => new(
        call.Text,
        $"cannot apply {call.Name} to {string.Join(" and ", arguments.Select(CelValues.TypeOf))}"
            + (call.Name == "+" && arguments.Any(argument => argument is string) ? "; use string() to join them" : ""));

    /// <summary>
    /// Null if the function does not take such arguments. Once the budget is used up any value will do, since the caller
    /// reports that instead.
    /// </summary>
    private static object? Dispatch(string name, object?[] arguments, Budget budget) => (name, arguments) switch
    {
        ("==", [var one, var other]) => CelValues.AreEqual(one, other, budget),
        ("!=", [var one, var other]) => !CelValues.AreEqual(one, other, budget),
        ("in", [var item, object?[] list]) => list.Any(member => CelValues.AreEqual(item, member, budget)),
        ("in", [var key, ValueView map]) => map[CelValues.KeyOf(key) ?? ""].Exists,
        ("in", [var key, IReadOnlyDictionary<string, object?> map]) => map.ContainsKey(CelValues.KeyOf(key) ?? ""),
        ("<" or "<=" or ">" or ">=", [var one, var other]) => Compare(name, one, other),
        ("!", [bool truth]) => !truth,
        ("-", [long or double]) => ArithmeticFunctions.Negate(arguments[0]),
        ("+", [string one, string other]) => budget.SpendOnText(one.Length + other.Length) ? one + other : "",
        ("+", [object?[] one, object?[] other]) => budget.Spend(one.Length + other.Length) ? (object?[])[.. one, .. other] : "",
        ("+" or "-" or "*" or "/" or "%", [var one, var other]) => Calculate(name, one, other),
        ("size", [var value]) => SizeOf(value, budget),
        ("type", [var value]) => CelValues.TypeOf(value),
        ("bool", [string text]) => bool.Parse(text),
        ("dyn", [var value]) => value,
        ("optional.of", [var value]) => new Maybe(true, value),
        ("optional.none", []) => Maybe.None,
        ("hasValue", [Maybe maybe]) => maybe.HasValue,
        ("value", [Maybe maybe]) => maybe.Value,
        ("orValue" or "or", [Maybe, var otherwise]) => otherwise,
        _ when Standard.Contains(name) => CallLibrary(name, arguments, budget),
        _ => TextFunctions.Invoke(name, arguments, budget),
    };

    private static bool? Compare(string sign, object? one, object? other)
    {
        int? order = (one, other) switch
        {
            (long a, long b) => a.CompareTo(b),
            (long or double, long or double) => ToDouble(one).CompareTo(ToDouble(other)),
            (string a, string b) => string.CompareOrdinal(a, b),
            (bool a, bool b) => a.CompareTo(b),
            (DateTimeOffset a, DateTimeOffset b) => a.CompareTo(b),
            (Duration a, Duration b) => a.CompareTo(b),
            _ => null,
        };
        return order is null ? null : sign switch { "<" => order < 0, "<=" => order <= 0, ">" => order > 0, _ => order >= 0 };
    }

    private static double ToDouble(object? number) => number is long whole ? whole : (double)number!;

    // A 2.0 in a claim arrives as 2, so an int beside a double counts as one.
    private static object? Calculate(string sign, object? one, object? other)
    {
        static bool IsTime(object? value) => value is DateTimeOffset or Duration;

        if ((one, other) is (long, double) or (double, long))
        {
            (one, other) = (ToDouble(one), ToDouble(other));
        }

        var areAlike = (one, other) is (long, long) or (double, double) || (IsTime(one) && IsTime(other));
        if (!areAlike)
        {
            return null;
        }

        return sign switch
        {
            "+" => ArithmeticFunctions.Add(one, other),
            "-" => ArithmeticFunctions.Subtract(one, other),
            "*" => ArithmeticFunctions.Multiply(one, other),
            "/" => ArithmeticFunctions.Divide(one, other),
            _ => ArithmeticFunctions.Modulus(one, other),
        };
    }

    private static long? SizeOf(object? value, Budget budget) => value switch
    {
        string text => budget.SpendOnText(text.Length) ? text.EnumerateRunes().Count() : 0,
        ByteString bytes => bytes.Length,
        object?[] list => list.Length,
        _ => CelValues.IsMap(value) ? CelValues.EntriesOf(value!).Count(_ => budget.Spend()) : null,
    };

    private static object? CallLibrary(string name, object?[] arguments, Budget budget)
    {
        if (Array.Exists(arguments, argument => argument is null or object?[] or Maybe || CelValues.IsMap(argument)))
        {
            return null;
        }

        budget.SpendOnText(arguments.Sum(argument => (long)TextFunctions.LengthOf(argument)));
        var result = Library.Value.TryGetFunctionWithArgValues(name, arguments, out var function) ? function!(arguments) : null;
        return result is int small ? (long)small : result;
    }
}
