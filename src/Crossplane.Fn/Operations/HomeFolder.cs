namespace Crossplane.Fn.Operations;

public static class HomeFolder
{
    /// <summary>
    /// Crossplane runs its pods as a user without an account, and .NET builds no certificate chain unless it can name
    /// a home folder. Nothing is written there.
    /// </summary>
    public static void EnsureNamed()
    {
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("HOME")))
        {
            Environment.SetEnvironmentVariable("HOME", "/");
        }
    }
}
