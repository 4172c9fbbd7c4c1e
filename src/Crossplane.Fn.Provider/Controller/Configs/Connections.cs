using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller.Configs;

/// <summary>A configuration's running store and DNS routine, with the Secret's keys that they were made from.</summary>
internal sealed record Connection(
    ProviderConfig Config, string ClusterName, PoolService Pools, Dictionary<string, string> Variables);

/// <summary>
/// With a problem, the connection is the last one that worked. It then serves deletions only, so that they finish even
/// when the Secret went first.
/// </summary>
internal sealed record ConnectionState(ObjectMeta ReadFrom, Connection? Connection, string? Problem);

/// <summary>One connection for each configuration, shared by all its users.</summary>
internal sealed class Connections(ObjectCache<ProviderConfig> configs, Action<PoolName> onDnsChanged, ControllerContext context)
{
    private readonly ConcurrentDictionary<string, ConnectionState> states = new();
    private readonly ClusterIdentity identity = new(context.Api, context.Options.Namespace);

    /// <summary>Raised with a configuration's name when its users may get another answer from <see cref="Find"/>.</summary>
    public event Action<string>? Changed;

    /// <summary>Null while the configuration's latest generation is yet to be read.</summary>
    public ConnectionState? Find(string name)
    {
        if (configs.Find(new ObjectKey(null, name)) is not { } config)
        {
            return new ConnectionState(new ObjectMeta(name), null, $"There is no {configs.Kind.Kind} named '{name}'.");
        }

        return states.GetValueOrDefault(name) is { } state && IsFrom(state, config) ? state : null;
    }

    /// <summary>Reads the Secret again, and reconnects if it has changed.</summary>
    public async Task<ConnectionState> RefreshAsync(ProviderConfig config, CancellationToken cancel)
    {
        var name = config.Metadata.Name;
        var old = states.GetValueOrDefault(name);
        var state = states[name] = await ReadAsync(config, old?.Connection, cancel);
        if (old is null || !IsFrom(old, config) || WhatUsersSee(old) != WhatUsersSee(state))
        {
            Changed?.Invoke(name);
        }

        if (old?.Connection?.Pools is { } replaced && replaced != state.Connection?.Pools)
        {
            await replaced.DisposeAsync();
        }

        return state;
    }

    public async Task CloseAsync(string name)
    {
        if (states.TryRemove(name, out var state) && state.Connection is { } connection)
        {
            await connection.Pools.DisposeAsync();
        }

        Changed?.Invoke(name);
    }

    public Task CloseAllAsync() => Task.WhenAll(states.Keys.Select(CloseAsync));

    private static bool IsFrom(ConnectionState state, ProviderConfig config) =>
        (state.ReadFrom.Uid, state.ReadFrom.Generation) == (config.Metadata.Uid, config.Metadata.Generation);

    // Anything else is a hiccup of the API server, through which the connection stays as it is.
    private static bool NeedsAPerson(Exception error) =>
        error is SettingsException or ApiException { Status: HttpStatusCode.Forbidden or HttpStatusCode.NotFound };

    private static (PoolService?, string?, string?) WhatUsersSee(ConnectionState state) =>
        (state.Connection?.Pools, state.Connection?.ClusterName, state.Problem);

    private async Task<ConnectionState> ReadAsync(ProviderConfig config, Connection? last, CancellationToken cancel)
    {
        try
        {
            var variables = await ReadVariablesAsync(config.Spec.Credentials.SecretRef, cancel);
            var clusterName = await identity.NameAsync(config, cancel);
            var isUnchanged = last is not null && last.Variables.ToHashSet().SetEquals(variables);
            var pools = isUnchanged ? last!.Pools : Start(PoolSettings.Parse(variables));
            return new ConnectionState(config.Metadata, new Connection(config, clusterName, pools, variables), null);
        }
        catch (Exception error) when (NeedsAPerson(error))
        {
            var problem = $"The {configs.Kind.Kind} '{config.Metadata.Name}' cannot be used. {error.Message}";
            return new ConnectionState(config.Metadata, last, problem);
        }
    }

    private async Task<Dictionary<string, string>> ReadVariablesAsync(ObjectKey key, CancellationToken cancel)
    {
        var secret = await context.Api.FindAsync(Secret.Kind, key, cancel)
            ?? throw new SettingsException($"Its Secret {key} does not exist.");
        return (secret.Data ?? []).ToDictionary(entry => entry.Key, entry => Encoding.UTF8.GetString(entry.Value));
    }

    private PoolService Start(PoolSettings settings)
    {
        var pools = new PoolService(settings, context.Logs, context.Time);
        pools.DnsChanged += onDnsChanged;
        pools.Start();
        return pools;
    }
}
