using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>Waits for something that another process does. The limit only ends a hang; it measures nothing.</summary>
public static class Eventually
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Task True(Func<bool> condition, string what) => True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, string what, TimeSpan? patience = null)
    {
        var start = TimeProvider.System.GetTimestamp();
        while (!await condition())
        {
            Assert.True(TimeProvider.System.GetElapsedTime(start) < (patience ?? Patience), $"Gave up waiting until {what}.");
            await Task.Delay(50);
        }
    }
}
