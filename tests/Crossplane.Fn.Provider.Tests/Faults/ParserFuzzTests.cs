using System.Globalization;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using CsCheck;
using Npgsql;

namespace Crossplane.Fn.Provider.Tests.Faults;

public sealed class ParserFuzzTests
{
    private const string Secret = "hunter2";

    private static readonly Gen<string> AwkwardText =
        Gen.Char["ab09 \t\n'\"\\;=@:/?&%#+,[]é漢"].Array[1, 12]
            .Select(characters => new string(characters))
            .Where(text => !text.EndsWith('\n'));

    [Fact]
    public void A_duration_is_the_sum_of_its_parts()
    {
        var unit = OneOf<(string Name, decimal Seconds)>(
            ("h", 3600m), ("m", 60m), ("s", 1m), ("ms", 1e-3m), ("us", 1e-6m), ("µs", 1e-6m), ("ns", 1e-9m));
        var part = Gen.Select(Gen.Int[0, 99_999], unit, (hundredths, chosen) => (Number: hundredths / 100m, Unit: chosen));
        Seeded.Each(part.Array[1, 5], 2000, parts =>
        {
            var text = string.Concat(parts.Select(one => one.Number.ToString(CultureInfo.InvariantCulture) + one.Unit.Name));
            var ticks = parts.Sum(one => one.Number * one.Unit.Seconds) * TimeSpan.TicksPerSecond;
            Assert.InRange(GoDuration.Parse(text)!.Value.Ticks, ticks - 1, ticks + 1);
        });
    }

    [Fact]
    public void A_damaged_duration_is_refused_or_lies_in_the_range_of_Go()
    {
        var texts = Damaged(["1h30m", "1.5s", "+.5ms", "2562047h"], "-", ".", "e9", "h", "\n", "\0", "٣", new string('9', 400));
        Seeded.Each(
            texts, 5000, text => Assert.InRange(GoDuration.Parse(text)?.Ticks ?? 0, 0, (long.MaxValue / 100) + 100));
    }

    [Fact]
    public void Any_user_password_and_database_reach_the_driver_unchanged_in_either_form()
    {
        static string Encoded(string text) => Uri.EscapeDataString(text);
        static string Quoted(string text) => $"'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'";
        Seeded.Each(Gen.Select(AwkwardText, AwkwardText, AwkwardText), 2000, given =>
        {
            var (user, password, database) = given;
            string[] forms =
            [
                $"postgres://{Encoded(user)}:{Encoded(password)}@db.example/{Encoded(database)}",
                $"host=db.example user={Quoted(user)} password={Quoted(password)} dbname={Quoted(database)}",
            ];
            foreach (var form in forms)
            {
                var read = new NpgsqlConnectionStringBuilder(DatabaseUrl.Parse(form).ConnectionString);
                Assert.Equal(("db.example", user, password, database), (read.Host, read.Username, read.Password, read.Database));
            }
        });
    }

    [Fact]
    public void A_damaged_database_URL_is_usable_or_refused_without_its_password()
    {
        string[] sound =
        [
            $"postgres://pdm:{Secret}@db.example:5432/pdm?sslmode=require&connect_timeout=5",
            $"postgresql://pdm:{Secret}@[2001:db8::1]:1,b.example/pdm",
            $"host=db.example port=5432 password='{Secret}' pool_max_conns=8 sslmode=require sslnegotiation=direct",
        ];
        var texts = Damaged(
            sound, "@", ":", "/", "?", "&", "=", ",", "[", "]", "%", "%20", "'", "\\", " ", ";", "\n", "\0", "99999");
        Seeded.Each(texts, 5000, text =>
        {
            try
            {
                // This is as far as a provider gets before it first connects.
                new Database(DatabaseUrl.Parse(text).ConnectionString, TimeSpan.FromMinutes(1)).DisposeAsync().AsTask().Wait();
            }
            catch (SettingsException refusal)
            {
                Assert.StartsWith(DatabaseUrl.Variable, refusal.Message, StringComparison.Ordinal);
                Assert.DoesNotContain(Secret, refusal.Message, StringComparison.Ordinal);
            }
        });
    }

    [Theory]
    [InlineData("postgres://db.example/pdm?sslnegotiation=direct", "needs sslmode=require")]
    [InlineData("postgres://pdm:hunter2%0A@db.example/pdm", "ends in a line break")]
    [InlineData("host=db.example:hunter2", "Give the port by itself")]
    [InlineData("host=' '", "must name a host")]
    public void What_the_driver_cannot_take_is_refused_with_the_remedy(string url, string words) =>
        Assert.Contains(words, Assert.Throws<SettingsException>(() => DatabaseUrl.Parse(url)).Message, StringComparison.Ordinal);

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>Sound texts in which a few stretches are replaced, which reaches further into a parser than noise does.</summary>
    private static Gen<string> Damaged(string[] sound, params string[] pieces)
    {
        var edit = Gen.Select(Gen.Int[0, 999], Gen.Int[0, 12], OneOf(["", .. pieces]));
        return Gen.Select(OneOf(sound), edit.Array[1, 3], (text, edits) => edits.Aggregate(text, Replace));

        static string Replace(string text, (int Place, int Length, string Piece) edit)
        {
            var start = edit.Place % (text.Length + 1);
            return text[..start] + edit.Piece + text[Math.Min(start + edit.Length, text.Length)..];
        }
    }
}
