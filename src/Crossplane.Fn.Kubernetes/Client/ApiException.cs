using System.Net;

namespace Crossplane.Fn.Kubernetes;

/// <summary>The API server refused a request.</summary>
public sealed class ApiException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;

    /// <summary>Somebody else changed, created or removed the object first.</summary>
    public bool LostRace => status is HttpStatusCode.Conflict or HttpStatusCode.NotFound;
}
