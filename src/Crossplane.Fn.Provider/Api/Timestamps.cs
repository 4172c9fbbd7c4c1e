using System.Globalization;

namespace Crossplane.Fn.Provider.Api;

internal static class Timestamps
{
    public static string ToRfc3339(this DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
