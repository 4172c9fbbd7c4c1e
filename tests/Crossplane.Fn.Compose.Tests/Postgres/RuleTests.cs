using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Rules;
using CsCheck;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class RuleTests
{
    [Theory]
    [InlineData("1Gi", "1073741824")]
    [InlineData("1.5Ki", "1536")]
    [InlineData("10G", "10000000000")]
    [InlineData("250m", "0.25")]
    [InlineData("1e3", "1000")]
    [InlineData("1E", "1000000000000000000")]
    [InlineData("10GB", null)]
    [InlineData("1K", null)]
    [InlineData("-1", null)]
    [InlineData("9Ei", null)]
    [InlineData("1Gi\n", null)]
    [InlineData("", null)]
    public void Quantities_read_as_kubernetes_reads_them(string text, string? expected) =>
        Assert.Equal(expected is null ? null : decimal.Parse(expected, CultureInfo.InvariantCulture), Quantity.Parse(text));

    [Fact]
    public void Any_text_is_a_quantity_in_range_or_none() =>
        Seeded.Each(Gen.String[Gen.Char["0199999.+-eEiKkMmGB "], 0, 40], 20_000, text =>
    {
        Assert.InRange(Quantity.Parse(text) ?? 0, 0, long.MaxValue);
        Assert.InRange(Quantity.ParsePostgres(text) ?? 0, 0, long.MaxValue);
    });

    [Theory]
    [InlineData("*/15 0-6/2 1,15 JAN-mar mon", "0 */15 0-6/2 1,15 JAN-mar mon")]
    [InlineData(" 0  1\t* * 7 ", "0 0 1 * * 0")]
    [InlineData("60 1 * * *", null)]
    [InlineData("0 1 0 * *", null)]
    [InlineData("0 5-1 * * *", null)]
    [InlineData("*/0 * * * *", null)]
    [InlineData("0 1 L * *", null)]
    [InlineData("0 1 * *", null)]
    [InlineData("@daily", null)]
    public void Schedules_follow_the_operators_cron(string schedule, string? expected) =>
        Assert.Equal(expected, CronSchedule.Convert(schedule, "claim"));

    [Fact]
    public void Any_accepted_schedule_has_six_fields_and_no_seventh_weekday()
    {
        var accepted = 0;
        var field = Gen.Frequency(
            (4, Gen.OneOf<string>("*", "1", "7", "2-7", "*/2")),
            (1, Gen.String[Gen.Char["01279*?/,-sun"], 0, 12]));
        Seeded.Each(field.Array[4, 6], 20_000, fields =>
        {
            if (CronSchedule.Convert(string.Join(' ', fields), "claim") is { } converted)
            {
                Assert.Matches(@"^0( \S+){4} [^7\s]+$", converted);
                accepted++;
            }
        });

        Assert.InRange(accepted, 1000, 19_000);
    }
}
