using System.Text.Json.Nodes;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>A failure, as the API server reports it in a Status.</summary>
public sealed class RefusalException(int code, string reason, string message) : Exception(message)
{
    public int Code => code;

    public JsonObject ToStatus() => new()
    {
        ["kind"] = "Status",
        ["apiVersion"] = "v1",
        ["status"] = "Failure",
        ["message"] = Message,
        ["reason"] = reason,
        ["code"] = code,
    };

    public static RefusalException NotFound(string what) => new(404, "NotFound", $"{what} not found");

    public static RefusalException Conflict(string what) => new(409, "Conflict", $"{what} has been modified");

    public static RefusalException Invalid(string problem) => new(422, "Invalid", problem);

    public static RefusalException Forbidden(string what) => new(403, "Forbidden", $"{what} is forbidden");

    public static RefusalException Expired() => new(410, "Expired", "too old resource version");
}
