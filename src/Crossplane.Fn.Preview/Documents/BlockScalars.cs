using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>YamlDotNet refuses a <c>|</c> or <c>&gt;</c> block whose first line holds only spaces, which is valid.</summary>
internal static partial class BlockScalars
{
    /// <summary>Moves those spaces to the end of the block's header, so that everything else keeps its place.</summary>
    public static string EmptyLeadingLines(string text)
    {
        if (!LineOfSpaces().IsMatch(text))
        {
            return text;
        }

        // Further into a block such spaces are content, and only a scanner can tell where one starts.
        var hasTextByHeaderEnd = new Dictionary<int, bool>();
        foreach (var block in BlocksIn(BlankLines().Replace(text, Emptied)))
        {
            if (HeaderWithoutIndentation().Match(text, (int)block.Start.Index) is { Success: true } header)
            {
                hasTextByHeaderEnd[header.Index + header.Length] = block.Value.AsSpan().ContainsAnyExcept('\n');
            }
        }

        bool LeadValidBlock(Match lines) =>
            hasTextByHeaderEnd.TryGetValue(lines.Index, out var hasText) && !(hasText && IsDeeperThanNextLine(lines, text));

        return BlankLines().Replace(text, lines => LeadValidBlock(lines) ? Emptied(lines) : lines.Value);
    }

    private static string Emptied(Match lines) => new string('\n', lines.ValueSpan.Count('\n')).PadLeft(lines.Length);

    // Every reader refuses a leading line with more spaces than the first line of text has.
    private static bool IsDeeperThanNextLine(Match lines, string text)
    {
        var indentation = text.AsSpan(lines.Index + lines.Length + 1).IndexOfAnyExcept(' ');
        return lines.Value.Split('\n').Any(line => line.Length > indentation);
    }

    private static List<Scalar> BlocksIn(string text)
    {
        var blocks = new List<Scalar>();
        var scanner = new Scanner(new StringReader(text));
        var depth = 0;
        try
        {
            while (depth <= Limits.Depth && blocks.Count <= Limits.Values && scanner.MoveNext() && scanner.Current is not Error)
            {
                depth = scanner.Current switch
                {
                    FlowSequenceStart or FlowMappingStart => depth + 1,
                    FlowSequenceEnd or FlowMappingEnd => Math.Max(depth - 1, 0),
                    _ => depth,
                };
                if (scanner.Current is Scalar { Style: ScalarStyle.Literal or ScalarStyle.Folded } block)
                {
                    blocks.Add(block);
                }
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser meets the same fault, and reports it.
        }

        return blocks;
    }

    [GeneratedRegex(@"\G[|>](?![+-]?[1-9])[^\n\x85\u2028\u2029]*")]
    private static partial Regex HeaderWithoutIndentation();

    [GeneratedRegex(@"\n +\n")]
    private static partial Regex LineOfSpaces();

    [GeneratedRegex(@"\n[ \n]*(?=\n)")]
    private static partial Regex BlankLines();
}
