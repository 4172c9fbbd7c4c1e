namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What a server would run with: these parameters, each valid by itself, and the defaults for all others.</summary>
internal sealed class ServerConfiguration(TargetServer server, IReadOnlyDictionary<string, string> parameters)
{
    private SharedMemory? sharedMemory;

    public TargetServer Server => server;

    public IReadOnlyDictionary<string, string> Parameters => parameters;

    /// <summary>Several rules need it, and it takes some twenty parameters to work out.</summary>
    public SharedMemory SharedMemory => sharedMemory ??= SharedMemory.Of(this);

    /// <summary>The server processes that PostgreSQL makes room for.</summary>
    public double Processes => ProcessParameters.Sum(Number);

    public string[] ProcessParameters =>
    [
        "max_connections",
        "max_worker_processes",
        "max_wal_senders",
        Server.Version >= 18 ? "autovacuum_worker_slots" : "autovacuum_max_workers",
    ];

    public string Text(string name) => Parameters.GetValueOrDefault(name) ?? ParameterDefaults.Of(name, Server.Version) ?? "";

    public bool IsOn(string name) => ConfText.ParseBoolean(Text(name)) == true;

    /// <summary>Zero if the version lacks the parameter. A library falls back on its default if the value is wrong.</summary>
    public double Number(string name) => ParameterCatalogue.Find(name, Server.Version) switch
    {
        null => 0,
        var facts when facts.NumberOf(Text(name)) is { } number && number >= facts.Min && number <= facts.Max => number,
        var facts => facts.NumberOf(facts.Default) ?? 0,
    };

    /// <summary>Zero if the server works the size out by itself.</summary>
    public double Bytes(string name) =>
        ParameterCatalogue.Find(name, Server.Version)?.Unit is { } unit ? Math.Max(Number(name), 0) * ConfNumber.SizeOf(unit) : 0;

    public IEnumerable<string> NamesOf(string library) =>
        Parameters.Keys.Where(name => name.StartsWith($"{library}.", StringComparison.Ordinal));

    public ServerConfiguration Without(string name) =>
        new(Server, Parameters.Where(parameter => parameter.Key != name).ToDictionary());
}
