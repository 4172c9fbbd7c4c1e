using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>
/// Tells a secret that is written out from the many fields that only say where one is kept. It never quotes one.
/// </summary>
internal static partial class Secrets
{
    public const string Advice = "is a secret in plain text; leave it empty, and refer to a Secret that an ExternalSecret fills";

    public const string StaticTokenAdvice = "is a static service-account token; mount a projected token, which expires, instead";

    public static IEnumerable<Problem> In(Document document, JsonNode? values, string path = "") =>
        values.Walk(path).Where(entry => IsSecret(entry.Value)).Select(entry => document.Error(entry.Path, Advice));

    public static bool IsSecret(string name, string text) =>
        PrivateKey().IsMatch(text)
        || UrlWithPassword().Matches(text).Any(url => IsLiteral(url.Groups["password"].Value))
        || (IsLiteral(text) && IsSecretName(Letters(name), text));

    /// <summary>False for a reference to a variable, a file or a vault, for ciphertext, and for a note to fill it in.</summary>
    public static bool IsLiteral(string text) => !string.IsNullOrWhiteSpace(text) && !NotLiteral().IsMatch(text);

    private static bool IsSecret(JsonNode value)
    {
        var name = NameOf(value);
        if (value.AsNumber() > 0)
        {
            return Letters(name).EndsWith("password", StringComparison.Ordinal);
        }

        return value.AsText() is { } text && IsSecret(NamesAKey(value) ? "" : name, text);
    }

    // The value of {name: DB_PASSWORD, value: x} goes by that name, as does that of password: {value: x} or a schema's default.
    private static string NameOf(JsonNode value) => value.FieldName() is "value" or "default"
        ? value.Parent.Field("name").AsText() ?? value.Parent.FieldName()
        : value.FieldName();

    private static bool NamesAKey(JsonNode value) =>
        ListOfKeys().IsMatch(value.Parent.FieldName())
        || (Letters(value.FieldName()) == "secretkey"
            && value.Parent.Fields().Any(sibling => sibling.Value != value && SecretReference().IsMatch(sibling.Key)));

    private static bool IsSecretName(string name, string text) =>
        !name.StartsWith("existing", StringComparison.Ordinal)
        && (SecretName().IsMatch(name) || (name.EndsWith("secret", StringComparison.Ordinal) && !ObjectName().IsMatch(text)));

    private static string Letters(string name) => string.Concat(name.Where(char.IsAsciiLetter)).ToLowerInvariant();

    // Any other name that ends in "secret" or "secretKey", such as tlsSecret, usually holds the name of a Secret or of its key.
    [GeneratedRegex("(password|passwd|passphrase|token|apikey|privatekey|masterkey|encryptionkey|signingkey|secretaccesskey"
        + "|^(aws|s|minio|app|django)?secretkey|(client|api|app|jwt|session|cookie|shared)secret|^pass)$")]
    private static partial Regex SecretName();

    [GeneratedRegex(@"^[a-z0-9][a-z0-9./-]*\z")]
    private static partial Regex ObjectName();

    [GeneratedRegex("(keys?|refs?|mappings?|fields|encryptedData|annotations|labels)$", RegexOptions.IgnoreCase)]
    private static partial Regex ListOfKeys();

    [GeneratedRegex("(secret|secretName|ref)$|^name$", RegexOptions.IgnoreCase)]
    private static partial Regex SecretReference();

    [GeneratedRegex(@"\{\{|\$[({]|^\$(__)?[A-Za-z_]+(\{.*\})?$|^(/|<|ENC\[|os\.environ/|(env|file|vault|https?):|ref\+)"
        + @"|^(true|false|none|null|auto)$|override|placeholder|replace[-_ ]", RegexOptions.IgnoreCase)]
    private static partial Regex NotLiteral();

    [GeneratedRegex(@"://[^\s:/@]*:(?<password>[^\s/@]+)@", RegexOptions.NonBacktracking)]
    private static partial Regex UrlWithPassword();

    [GeneratedRegex(@"-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----\s+[A-Za-z0-9+/]{16}")]
    private static partial Regex PrivateKey();
}
