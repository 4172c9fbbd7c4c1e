using System.Collections;
using System.Globalization;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Allocator.Settings;

/// <summary>A setting is missing or wrong. The message names the variable and never holds a secret.</summary>
public sealed class SettingsException(string message) : Exception(message);

/// <summary>Typed reads of environment variables, or of the keys of a Secret.</summary>
public sealed class Variables(IReadOnlyDictionary<string, string> values)
{
    public static Dictionary<string, string> OfProcess() =>
        Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value ?? "");

    // A Secret made from a file ends in a line break, and may start with a byte-order mark.
    public string? Optional(string name) =>
        values.GetValueOrDefault(name)?.TrimStart('\uFEFF').Trim() is { Length: > 0 } value ? value : null;

    public string Required(string name, string meaning) =>
        Optional(name) ?? throw new SettingsException($"{name} is not set. Set it to {meaning}.");

    /// <summary>A credential that travels in an HTTP header.</summary>
    public string Key(string name, string meaning)
    {
        var key = Required(name, meaning);
        return key.All(c => c is >= ' ' and <= '~')
            ? key
            : throw new SettingsException($"{name} holds a line break or a character outside ASCII. Set it to {meaning}.");
    }

    /// <summary>One of the choices, of which the first is the default.</summary>
    public string Choice(string name, params string[] choices)
    {
        var value = Optional(name)?.ToLowerInvariant() ?? choices[0];
        return choices.Contains(value) ? value : throw Wrong(name, $"one of {string.Join(", ", choices)}");
    }

    public int Number(string name, int fallback, int min, int max) => Optional(name) switch
    {
        null => fallback,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max =>
            number,
        _ => throw Wrong(name, $"a whole number from {min} to {max}"),
    };

    public TimeSpan Duration(string name, TimeSpan fallback, string min = "1ms", string max = "720h") => Optional(name) switch
    {
        null => fallback,
        var text when GoDuration.Parse(text) is { } given
            && given >= GoDuration.Parse(min) && given <= GoDuration.Parse(max) => given,
        _ => throw Wrong(name, $"a duration from {min} to {max}, such as 30s or 2m30s"),
    };

    /// <summary>Names separated by commas or white space, in lower case and without a final dot.</summary>
    public string[] Domains(string name, string meaning)
    {
        var names = (Optional(name) ?? "").ToLowerInvariant().Replace(',', ' ')
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(domain => domain.TrimEnd('.'))
            .Distinct()
            .ToArray();
        return names.All(DomainName.IsValid) ? names : throw Wrong(name, meaning);
    }

    /// <summary>The value is left out of the error, since people put credentials in URLs.</summary>
    public static Uri Url(string name, string text, bool allowPath)
    {
        var isPlain = Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
            && (allowPath || url.AbsolutePath == "/");
        var parts = allowPath ? "no credentials or query" : "a scheme and a host only";
        return isPlain ? url! : throw new SettingsException($"{name} must be an http or https URL with {parts}.");
    }

    public SettingsException Wrong(string name, string expected) => new($"{name} is '{Optional(name)}'. Set it to {expected}.");
}
