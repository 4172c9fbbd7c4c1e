using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;

namespace Crossplane.Fn.Compose.Resources;

/// <summary>Gives the claim its status and its Secret. A value that goes missing keeps what it was.</summary>
internal sealed partial class Outputs(Draft draft, Bindings bindings)
{
    private string SecretName =>
        draft.Request.Composite.Spec["writeConnectionSecretToRef"]["name"].AsText() ?? Names.OfDefaultSecret(draft.Claim);

    public void WriteStatus(JsonObject? template)
    {
        var status = new Substitution(draft, bindings).Apply(template, "input.status", draft.Request.Composite.Status);
        if (status is JsonObject { Count: > 0 })
        {
            draft.Response.MergeStatus(ValueView.From(status));
        }
    }

    /// <param name="template">The input's <c>connectionDetails</c>.</param>
    /// <param name="isDatabase">Whether to add the usual keys, as far as they follow from the given ones.</param>
    public void WriteSecret(JsonObject template, bool isDatabase)
    {
        var substitution = new Substitution(draft, bindings);
        var last = SecretData.ToValue(ConnectionSecret.Published(draft, SecretName));
        var values = substitution.Apply(template, "input.connectionDetails", last) as JsonObject ?? [];
        foreach (var (key, _) in values.Where(entry => entry.Value is not JsonValue || !SecretKey().IsMatch(entry.Key)))
        {
            // A key that was computed may itself come from a secret.
            draft.Refuse(
                template.ContainsKey(key) ? $"input.connectionDetails.{key}" : "input.connectionDetails",
                "must give a text or a number, under a key of letters, digits and -._");
        }

        var details = values.ToDictionary(entry => entry.Key, entry => $"{entry.Value}");
        if (substitution.Awaited is { } awaited)
        {
            draft.Report(Health.Waiting($"The Secret waits for {awaited}"));
        }

        var usual = isDatabase ? DatabaseSecret.From(details) ?? [] : [];
        Publish(substitution.Awaited is null ? details.UnionBy(usual, entry => entry.Key).ToDictionary() : null);
    }

    /// <summary>For a database whose Composition does not say what the Secret holds.</summary>
    /// <param name="holders">The keys of the resources that may have its data.</param>
    public void WriteDatabaseSecret(IReadOnlyList<string> holders)
    {
        if (draft.Response.Resources.Values.Any(WritesClaimsSecret))
        {
            return;
        }

        var offers = holders.Select(draft.Observed).OfType<Resource>().Select(SecretData.OfConnection).ToList();
        var details = offers.Select(DatabaseSecret.From).FirstOrDefault(found => found is not null);
        if (details is null && draft.Health.IsReady && !ConnectionSecret.Published(draft, SecretName).ContainsKey("url"))
        {
            var keys = string.Join(", ", offers.SelectMany(offer => offer.Keys).Distinct().Order(StringComparer.Ordinal));
            draft.Report(Health.NeedsAttention($"The Secret needs {DatabaseSecret.Rule}, and the resources give "
                + $"{(keys.Length > 0 ? keys : "no connection details")}. Add connectionDetails to the Composition"));
        }

        Publish(details);
    }

    private void Publish(IReadOnlyDictionary<string, string>? details) => ConnectionSecret.Publish(draft, SecretName, details);

    private bool WritesClaimsSecret(Resource resource) =>
        draft.Claim.IsNamespacedComposite && SecretWrittenBy(resource) == SecretName;

    private static string? SecretWrittenBy(Resource resource) =>
        resource.Kind == "Secret" ? resource.Name : resource.Spec["writeConnectionSecretToRef"]["name"].AsText();

    [GeneratedRegex(@"^[-._a-zA-Z0-9]{1,253}\z")]
    private static partial Regex SecretKey();
}
