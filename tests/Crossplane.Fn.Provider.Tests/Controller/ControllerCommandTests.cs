namespace Crossplane.Fn.Provider.Tests.Controller;

[NeedsPrograms]
public sealed class ControllerCommandTests
{
    [Theory]
    [InlineData("--poll 5", null, "--poll is '5'. Set it to a duration")]
    [InlineData("--max-reconcile-rate=0", null, "--max-reconcile-rate is '0'")]
    [InlineData("--metrics-bind-address 8080", null, "--metrics-bind-address is '8080'")]
    [InlineData("--sync 2h --enable-management-policies --poll-state-metric 5s", null, "set KUBECONFIG")]
    [InlineData("-d", "", "KUBECONFIG is")]
    [InlineData("-d", "users: [{user: {token: hunter2", "not a valid kubeconfig")]
    [InlineData("-d", "{apiVersion: v1, kind: Config, current-context: gone}", "KUBECONFIG is")]
    public async Task A_wrong_start_is_explained_without_a_stack_trace(string arguments, string? kubeconfig, string message)
    {
        using var folder = new TempFolder();
        var environment = new Dictionary<string, string?>
        {
            ["KUBECONFIG"] = kubeconfig switch
            {
                null => null,
                "" => folder.PathOf("absent"),
                _ => folder.Write("config", kubeconfig),
            },
            ["KUBERNETES_SERVICE_HOST"] = null,
            ["HOME"] = folder.Root,
        };

        var result = await ChildProcess.RunAsync(ChildProcess.Built("provider-dynadot"), arguments.Split(' '), environment);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.DoesNotMatch("   at |hunter2", result.Error);
    }
}
