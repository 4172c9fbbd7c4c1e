using Npgsql;

namespace Crossplane.Fn.Allocator.Sql;

/// <summary>The database answers, but this release cannot use it.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Tells trouble with the database from a bug.</summary>
public static class StoreFailure
{
    public static bool Is(Exception exception) => exception is NpgsqlException or StoreException;

    public static string Describe(Exception exception)
    {
        var cause = exception switch
        {
            PostgresException refusal => refusal.MessageText,
            { InnerException: { } inner } => $"{exception.Message}: {inner.Message}",
            _ => exception.Message,
        };
        return $"The database in PDM_DATABASE_URL cannot be used: {cause.TrimEnd('.')}.";
    }
}
