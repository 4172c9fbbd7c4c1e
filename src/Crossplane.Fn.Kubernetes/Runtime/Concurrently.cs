namespace Crossplane.Fn.Kubernetes;

public static class Concurrently
{
    /// <summary>Runs loops that are meant to last. When one ends the others are stopped, so that none fails unnoticed.</summary>
    public static async Task RunAsync(IEnumerable<Func<CancellationToken, Task>> loops, CancellationToken stopping)
    {
        using var together = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var running = loops.Select(loop => loop(together.Token)).ToList();
        await Task.WhenAny(running);
        await together.CancelAsync();
        await Task.WhenAll(running);
    }
}
