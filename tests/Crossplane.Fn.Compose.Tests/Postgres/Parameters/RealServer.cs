using System.Globalization;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>The installed PostgreSQL, whichever major version it is, as the judge of configurations.</summary>
public sealed class RealServer : IAsyncLifetime
{
    public PostgresServer Server { get; private set; } = null!;

    public int Version { get; private set; }

    /// <summary>As CloudNativePG writes them.</summary>
    public static string LinesOf(IEnumerable<KeyValuePair<string, string>> parameters) => string.Concat(
        parameters.Select(parameter => $"{parameter.Key} = '{parameter.Value.Replace(@"\", @"\\").Replace("'", "''")}'\n"));

    public async ValueTask InitializeAsync()
    {
        Server = await PostgresServer.StartAsync();
        Version = int.Parse(await Server.QueryAsync("SHOW server_version_num"), CultureInfo.InvariantCulture) / 10000;
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    public async Task<string[]> RowsAsync(string sql) => (await Server.QueryAsync(sql)).Split('\n');

    /// <summary>The names whose lines the server does not take. One run reports most of them; halving finds the rest.</summary>
    public async Task<List<string>> RefusedAsync(KeyValuePair<string, string>[] parameters)
    {
        if (parameters.Length == 0 || await Server.CheckConfigurationAsync(LinesOf(parameters)) is not { ExitCode: not 0 } run)
        {
            return [];
        }

        var isNamed = parameters.ToLookup(line => parameters.Length == 1
            || run.Error.Contains($"parameter \"{line.Key}\"", StringComparison.OrdinalIgnoreCase));
        var half = parameters.Length / 2;
        return isNamed[true].Any()
            ? [.. isNamed[true].Select(line => line.Key), .. await RefusedAsync([.. isNamed[false]])]
            : [.. await RefusedAsync(parameters[..half]), .. await RefusedAsync(parameters[half..])];
    }
}
