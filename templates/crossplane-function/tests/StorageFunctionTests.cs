using Crossplane.Fn;
using Xunit;

namespace Function.Tests;

public sealed class StorageFunctionTests
{
    private static readonly string Storage = File.ReadAllText("example/storage.yaml");

    [Fact]
    public async Task It_composes_a_bucket_in_the_region()
    {
        var response = await FunctionHost.CallAsync(FunctionRequest.FromYaml(Storage), StorageFunction.Run);

        var bucket = response.Resources["bucket"];
        Assert.Equal(ValueView.FromYaml("forProvider: {region: fsn, versioning: true}"), bucket.Spec);
        Assert.False(bucket.Ready);
    }

    [Fact]
    public async Task It_is_ready_when_the_bucket_is()
    {
        var request = FunctionRequest.FromYaml(Storage, observed: """
            apiVersion: storage.example/v1
            kind: Bucket
            metadata:
              annotations: {crossplane.io/composition-resource-name: bucket}
            status:
              conditions: [{type: Ready, status: "True"}]
            """);

        var response = await FunctionHost.CallAsync(request, StorageFunction.Run);

        Assert.True(response.Resources["bucket"].Ready);
    }

    [Fact]
    public async Task The_owner_is_told_of_a_missing_region()
    {
        var response = await FunctionHost.CallAsync(FunctionRequest.FromYaml("spec: {versioned: true}"), StorageFunction.Run);

        Assert.True(response.IsFatal);
        Assert.Equal("spec.region is required.", Assert.Single(response.Conditions).Message);
    }
}
