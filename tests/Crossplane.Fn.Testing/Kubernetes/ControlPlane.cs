using Xunit;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>A real API server with a real Crossplane, where one is given. CONTRIBUTING.md says what it needs.</summary>
public sealed record ControlPlane(string Kubeconfig, string FunctionAddress, string FunctionCertificates, string Flavour)
{
    /// <summary>Skips the calling test where there is none.</summary>
    public static ControlPlane Find()
    {
        var kubeconfig = Environment.GetEnvironmentVariable("TEST_KUBECONFIG");
        var address = Environment.GetEnvironmentVariable("TEST_FUNCTION_ADDRESS");
        var certificates = Environment.GetEnvironmentVariable("TEST_FUNCTION_CERTS_DIR");
        Assert.SkipWhen(
            kubeconfig is null || address is null || certificates is null,
            "This needs Crossplane: set TEST_KUBECONFIG, TEST_FUNCTION_ADDRESS and TEST_FUNCTION_CERTS_DIR.");
        return new ControlPlane(
            kubeconfig,
            address,
            certificates,
            Environment.GetEnvironmentVariable("TEST_FLAVOUR") ?? "claims");
    }

    public ChildProcess StartFunction(string? program = null) => new(
        program ?? ChildProcess.Built("function-compose"),
        ["--address", FunctionAddress, "--tls-certs-dir", FunctionCertificates]);

    /// <summary>Installs one API of the flavour under test, and waits until it is served.</summary>
    public async Task InstallAsync(string folder, string plural)
    {
        await KubectlAsync(["apply", "-f", Repository.PathOf($"package/{Flavour}/{folder}")]);
        await Eventually.True(
            async () => (await TryKubectlAsync(["get", "--raw", $"/apis/compose.openova.io/v1alpha1/{plural}"])).ExitCode == 0,
            $"Crossplane serves {plural}");
    }

    public Task<string> KubectlAsync(string[] arguments, string input = "") =>
        InstalledTool.RunAsync(InstalledTool.Find("kubectl", []), [$"--kubeconfig={Kubeconfig}", .. arguments], input);

    public Task<ProcessResult> TryKubectlAsync(string[] arguments, string input = "") =>
        ChildProcess.RunAsync(InstalledTool.Find("kubectl", []), [$"--kubeconfig={Kubeconfig}", .. arguments], input: input);
}
