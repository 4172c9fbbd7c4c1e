namespace Crossplane.Fn.Packaging.Tests;

/// <summary>A function's process on loopback, started as its author starts it for <c>render</c>.</summary>
internal sealed class CleartextFunction(ChildProcess process, string address) : IDisposable
{
    public string Address => address;

    public static async Task<CleartextFunction> StartAsync(string program)
    {
        var address = $"127.0.0.1:{Loopback.FreePort()}";
        var process = new ChildProcess(program, ["--insecure", "--address", address]);
        await process.UntilStartedAsync();
        return new CleartextFunction(process, address);
    }

    public void Dispose() => process.Dispose();
}
