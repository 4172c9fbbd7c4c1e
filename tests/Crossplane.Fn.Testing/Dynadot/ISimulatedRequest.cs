using System.Text.Json.Nodes;

namespace Crossplane.Fn.Testing;

/// <summary>One request, in the wire format of one API.</summary>
internal interface ISimulatedRequest
{
    CallKind Kind { get; }

    string Domain { get; }

    void Authenticate();

    List<SimulatedRecord> Rows();

    int? Ttl();

    JsonObject Zone(SimulatedZone zone);

    JsonObject Success(SimulatedZone before, SimulatedZone after);

    (int Status, JsonObject Body) Failure(DynadotError error);
}
