using System.Text.Json.Nodes;
using Crossplane.Fn;

return await FunctionHost.RunAsync(args, request =>
{
    var response = request.Respond();
    if (request.Composite.Spec["region"].AsText() is not { } region)
    {
        return response.Fail("Accepted", "InvalidSpec", "spec.region is required.");
    }

    var bucket = new JsonObject { ["apiVersion"] = "storage.example/v1", ["kind"] = "Bucket" };
    bucket["spec"] = new JsonObject { ["forProvider"] = new JsonObject { ["region"] = region } };
    var isReady = request.Observed.TryGetValue("bucket", out var live) && live.HasTrueCondition("Ready");

    response.Resources["bucket"] = Resource.From(bucket) with { Ready = isReady };
    response.SetCondition(Condition.True("Accepted", "Valid"));
    return response;
});
