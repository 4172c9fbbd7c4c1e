using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;
using CsCheck;

namespace Crossplane.Fn.Cli.Tests.Documents;

public sealed class WritingTests
{
    [Theory]
    [InlineData("no")]
    [InlineData("off")]
    [InlineData("y")]
    [InlineData("017")]
    [InlineData("1e3")]
    [InlineData("0o17")]
    [InlineData("1_000")]
    [InlineData("12:30")]
    [InlineData("2026-05-01")]
    [InlineData(".inf")]
    [InlineData("~")]
    [InlineData("")]
    public void Text_that_a_reader_could_take_for_something_else_is_quoted(string text) =>
        Assert.Equal($"---\na: \"{text}\"\n", Write(new JsonObject { ["a"] = text }));

    [Fact]
    public void Numbers_keep_their_type() =>
        Assert.Equal(
            "---\n- 10737418240\n- 1.5\n- 1.0e-7\n- true\n- null\n",
            Write(new JsonArray(10737418240, 1.5, 1e-7, true, null)));

    [Fact]
    public void Any_text_reads_back_as_a_name_and_as_a_value()
    {
        var piece = Gen.OneOf<string>(
            "a",
            "0",
            "1",
            "e",
            ".",
            "-",
            ":",
            " ",
            "#",
            "\n",
            "\r",
            "\t",
            "'",
            "\"",
            "\\",
            "*",
            "{",
            "<<",
            "---",
            "é",
            "😀",
            "\u0085",
            "\u2028",
            "\uFEFF");
        Seeded.Each(piece.Array[0, 5].Select(pieces => string.Concat(pieces)), 5000, text =>
        {
            var value = new JsonObject { [text] = new JsonArray(text) };

            Assert.True(JsonNode.DeepEquals(value, YamlReader.Read(new TextFile("f", Write(value)), []).Single().Json));
        });
    }

    private static string Write(JsonNode value)
    {
        using var output = new StringWriter();
        YamlWriter.Write(output, value);
        return output.ToString();
    }
}
