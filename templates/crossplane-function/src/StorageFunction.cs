using Crossplane.Fn;

namespace Function;

public static class StorageFunction
{
    public static FunctionResponse Run(FunctionRequest request)
    {
        var spec = request.Composite.ReadSpec(Models.Default.StorageSpec);
        var bucket = new Bucket(new BucketSpec(new BucketSettings(spec.Region, spec.Versioned)));

        // Crossplane deletes a resource whose key is missing from a response, so never rename a key.
        var response = request.Respond();
        var readiness = response.Desire("bucket", Resource.From(bucket, Models.Default.Bucket));
        response.SetCondition(readiness.IsReady
            ? Condition.True("BucketReady", "Available")
            : Condition.False("BucketReady", "Waiting", readiness.Message));
        return response;
    }
}
