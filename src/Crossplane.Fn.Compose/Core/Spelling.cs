namespace Crossplane.Fn.Compose.Core;

public static class Spelling
{
    /// <summary>The known word that was probably meant, or null if none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) => known
        .Where(candidate => Math.Abs(candidate.Length - word.Length) <= 8)
        .Select(candidate => (Word: candidate, Distance: Distance(word.ToLowerInvariant(), candidate.ToLowerInvariant())))
        .Where(match => match.Distance <= Math.Clamp(word.Length / 3, 1, 4))
        .OrderBy(match => match.Distance)
        .Select(match => match.Word)
        .FirstOrDefault();

    /// <summary>The end of a message, which is empty if no known word is close.</summary>
    public static string Hint(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } meant ? $"; did you mean {meant}?" : "";

    public static string MustBeOneOf(string word, IReadOnlyList<string> known) =>
        $"must be one of {string.Join(", ", known)}{Hint(word, known)}";

    // Edits from one word to the other, with two swapped letters counted as one.
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replace = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replace, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
