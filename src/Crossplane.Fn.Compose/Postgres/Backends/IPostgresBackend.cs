using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Backends;

/// <summary>One way to provide a database. To add one, list it in <c>PostgresComposer</c> and in the schema.</summary>
internal interface IPostgresBackend
{
    /// <summary>The value of <c>spec.backend</c>.</summary>
    string Name { get; }

    /// <summary>Which of <see cref="PostgresSpec.OptionsInUse"/> it honours. The others are refused for it.</summary>
    IReadOnlyList<string> Options { get; }

    /// <summary>Whether an observed resource of this key shows that the claim already runs on this backend.</summary>
    bool Owns(string key);

    Provided Compose(Draft draft, PostgresSpec spec, PostgresSettings settings);
}

/// <param name="Endpoint">Null while it is not known where the database is.</param>
/// <param name="Password">Null while it is not known.</param>
/// <param name="Status">What the backend has to tell beyond the endpoint.</param>
internal sealed record Provided(Endpoint? Endpoint, string? Password, PostgresStatus Status)
{
    /// <summary>The ProviderConfigs of the regions that a forced failover has given up on.</summary>
    public IReadOnlyList<string> DeclaredLost { get; init; } = [];

    public static Provided Nothing { get; } = new(null, null, new PostgresStatus());

    /// <summary>The authority behind the server's certificate, where it is known.</summary>
    public string? CaCertificate { get; init; }

    // The default would print the password.
    public override string ToString() => $"{Endpoint}";
}
