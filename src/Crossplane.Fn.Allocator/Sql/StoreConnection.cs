using System.Data;
using Npgsql;

namespace Crossplane.Fn.Allocator.Sql;

/// <summary>
/// Runs statements with positional parameters. None is prepared, and none relies on a setting that outlives its transaction, so
/// it makes no difference which session a pooler gives them.
/// </summary>
internal sealed class StoreConnection(NpgsqlConnection connection, Database database, StoreSchema? schema) : IAsyncDisposable
{
    private readonly string endIfStalled =
        $"SET LOCAL idle_in_transaction_session_timeout = {(long)database.StallTimeout.TotalMilliseconds}";

    private bool isPinned;

    public Database Database => database;

    public StoreSchema Schema => schema!;

    private bool IsOpen => connection.State == ConnectionState.Open;

    /// <summary>A pooler makes up the process number that it announces, since it has no one session to name.</summary>
    public async Task<bool> IsThroughPoolerAsync(CancellationToken ct) =>
        await ScalarAsync<int>("SELECT pg_backend_pid()", [], ct) != connection.ProcessID;

    /// <summary>The server ends a transaction whose client stalls. Disposing rolls back one that is not committed.</summary>
    public Task BeginAsync(CancellationToken ct) => RunAsync(["BEGIN ISOLATION LEVEL READ COMMITTED", endIfStalled], ct);

    public Task CommitAsync(CancellationToken ct) => RunAsync(["COMMIT"], ct);

    /// <summary>
    /// Keeps this one session, and so its advisory locks, until <see cref="UnpinAsync"/>. Each statement still commits by itself,
    /// but a transaction is always open between them: no pooler hands the session on, and the server ends it if we stall.
    /// </summary>
    public async Task PinAsync(CancellationToken ct)
    {
        await BeginAsync(ct);
        isPinned = true;
    }

    /// <summary>Gives up the session's advisory locks, before a pooler can learn that its transaction is over.</summary>
    public async Task UnpinAsync()
    {
        if (!isPinned || !IsOpen)
        {
            return;
        }

        isPinned = false;
        try
        {
            await RunAsync(["ROLLBACK", "SELECT pg_advisory_unlock_all()"], CancellationToken.None);
        }
        catch (NpgsqlException)
        {
            // Closing the connection for good releases its locks too.
            database.RetireConnections();
        }
    }

    /// <returns>How many rows it changed.</returns>
    public async Task<int> ExecuteAsync(string sql, object?[] values, CancellationToken ct) =>
        await SendAsync(sql, values, _ => { }, ct);

    public async Task<List<T>> QueryAsync<T>(string sql, object?[] values, Func<NpgsqlDataReader, T> read, CancellationToken ct)
    {
        var rows = new List<T>();
        await SendAsync(sql, values, row => rows.Add(read(row)), ct);
        return rows;
    }

    public async Task<T> ScalarAsync<T>(string sql, object?[] values, CancellationToken ct) =>
        (await QueryAsync(sql, values, row => row.GetFieldValue<T>(0), ct)).Single();

    public async ValueTask DisposeAsync()
    {
        await UnpinAsync();
        try
        {
            await connection.DisposeAsync();
        }
        catch (NpgsqlException)
        {
            // The transaction that was to be rolled back has ended with its session.
        }
    }

    private async Task<int> SendAsync(string sql, object?[] values, Action<NpgsqlDataReader> read, CancellationToken ct)
    {
        var statement = new NpgsqlBatchCommand(schema?.Qualify(sql) ?? sql);
        foreach (var value in values)
        {
            statement.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        }

        // The first commit makes now() the time of this statement.
        await using var batch = BatchOf(
            isPinned ? [new("COMMIT AND CHAIN"), statement, new("COMMIT AND CHAIN"), new(endIfStalled)] : [statement]);
        try
        {
            await using var reader = await batch.ExecuteReaderAsync(ct);
            do
            {
                while (await reader.ReadAsync(ct))
                {
                    read(reader);
                }
            }
            while (await reader.NextResultAsync(ct));
        }
        catch (PostgresException e)
        {
            database.Notice(e);
            throw;
        }

        return statement.RecordsAffected;
    }

    private async Task RunAsync(string[] statements, CancellationToken ct)
    {
        await using var batch = BatchOf(Array.ConvertAll(statements, sql => new NpgsqlBatchCommand(sql)));
        await batch.ExecuteNonQueryAsync(ct);
    }

    private NpgsqlBatch BatchOf(NpgsqlBatchCommand[] commands)
    {
        var batch = IsOpen ? new NpgsqlBatch(connection) : throw new StoreException("the connection to it was lost");
        Array.ForEach(commands, batch.BatchCommands.Add);
        return batch;
    }
}
