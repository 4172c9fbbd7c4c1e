using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Testing.Kubernetes;
using k8s;
using Microsoft.Extensions.Time.Testing;

namespace Crossplane.Fn.Provider.Tests.Controller;

/// <summary>For tests of the parts that talk to the API server, on a clock that the test moves.</summary>
public abstract class ApiTest : IAsyncLifetime
{
    private protected TestCluster Cluster { get; private set; } = null!;

    private protected ApiProxy Proxy { get; private set; } = null!;

    private protected ApiClient Api { get; private set; } = null!;

    private protected FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    private protected CancellationTokenSource Stop { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Cluster = await TestCluster.StartAsync();
        Proxy = await Cluster.OpenForProviderAsync();
        Api = new ApiClient(KubernetesClientConfiguration.BuildConfigFromConfigFile(Proxy.Kubeconfig), userAgent: "tests");
    }

    public async ValueTask DisposeAsync()
    {
        await Stop.CancelAsync();
        Api.Dispose();
        await Proxy.DisposeAsync();
        await Cluster.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>Lets time pass in steps until the condition holds.</summary>
    private protected Task PassTimeUntil(Func<bool> condition, string what, double secondsPerStep = 1) => Eventually.True(
        () =>
        {
            var holds = condition();
            Time.Advance(TimeSpan.FromSeconds(holds ? 0 : secondsPerStep));
            return holds;
        },
        what);
}
