using Npgsql;

namespace Crossplane.Fn.Allocator.Sql;

internal static class Rows
{
    public static string? TextOrNull(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? null : row.GetString(column);

    /// <summary>One array for each field, so that a statement can take any number of rows through <c>unnest</c>.</summary>
    public static object[] ToColumns<T>(this IEnumerable<T> items, params Func<T, string?>[] fields) =>
        Array.ConvertAll(fields, object (field) => items.Select(field).ToArray());
}
