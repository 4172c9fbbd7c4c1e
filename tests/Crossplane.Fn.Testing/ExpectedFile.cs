using Xunit;

namespace Crossplane.Fn.Testing;

public static class ExpectedFile
{
    /// <summary>Compares text with a file of the checkout. With UPDATE_EXPECTED=1, writes the file first.</summary>
    public static void Matches(string relative, string actual)
    {
        var path = Repository.PathOf(relative);
        if (Environment.GetEnvironmentVariable("UPDATE_EXPECTED") == "1")
        {
            File.WriteAllText(path, actual);
        }

        Assert.Equal(File.ReadAllText(path), actual);
    }
}
