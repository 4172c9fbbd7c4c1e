namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>A provider-dynadot that is started again whenever it is killed, as a pod is.</summary>
internal sealed class ProviderProcess(string name, string[] arguments, Dictionary<string, string> variables) : IDisposable
{
    private readonly List<ChildProcess> lives = [Start(arguments, variables)];

    /// <summary>Its application_name in PostgreSQL.</summary>
    public string Name => name;

    public string Log => string.Concat(lives.Select(life => life.Output + life.Error));

    public void KillAndRestart()
    {
        AssertSound();
        lives[^1].Dispose();
        lives.Add(Start(arguments, variables));
    }

    public Task SignalAsync(string signal) => lives[^1].SignalAsync(signal);

    /// <summary>Every fault of the campaign is an expected one, which deserves a warning at most.</summary>
    public void AssertSound()
    {
        Assert.False(lives[^1].HasExited, $"{name} exited by itself: {lives[^1].Error}");
        var error = Array.Find(Log.Split('\n'), line => line.Contains("\"LogLevel\":\"Error\"", StringComparison.Ordinal));
        Assert.True(error is null, $"{name} logged an error: {error}");
    }

    public void Dispose() => lives[^1].Dispose();

    private static ChildProcess Start(string[] arguments, Dictionary<string, string> variables) =>
        new(ChildProcess.Built("provider-dynadot"), arguments, variables!);
}
