using System.Globalization;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>What a real server takes, the rules take, and what it refuses, they refuse.</summary>
public sealed class AgreementTests(RealServer real) : IClassFixture<RealServer>
{
    [Fact]
    public async Task The_catalogue_has_the_rows_that_the_server_prints()
    {
        Assert.True(await real.Server.TryRestartWithAsync("shared_preload_libraries = 'pg_stat_statements, auto_explain'"));
        var script = await File.ReadAllTextAsync(Repository.PathOf("scripts/parameter-rows.sh"));

        var rows = (await real.RowsAsync(script.Split("SQL'\n")[1].Split("\nSQL")[0])).Select(ParameterFacts.Parse).ToList();

        // A new minor release can bring a parameter. Add its row to Facts/parameters.txt, with a ? after the versions.
        Assert.Empty(rows.Where(row => ParameterCatalogue.Find(row.Name, real.Version) is null).Select(row => row.Name));
        Assert.All(rows, row =>
        {
            var facts = ParameterCatalogue.Find(row.Name, real.Version)!;
            var isOfTheBuild = row.Name is "krb_server_keyfile" or "unix_socket_directories";
            Assert.Equal(
                (row.Name, row.Type, row.CanBeSet, row.NeedsRestart, row.Min, row.Max, row.Unit, isOfTheBuild ? "" : row.Default),
                (row.Name, facts.Type, facts.CanBeSet, facts.NeedsRestart, facts.Min, facts.Max, facts.Unit,
                    isOfTheBuild ? "" : facts.Default));
            Assert.Equal(row.Choices, facts.Choices.Where(choice => row.Choices.Contains(choice) || !IsOptional(choice)));
            Assert.True(!row.NeedsRestart || RestartParameters.Contains(row.Name.ToUpperInvariant()));
        });
    }

    [Fact]
    public async Task A_name_of_any_version_is_taken_with_its_default_just_if_the_server_takes_it()
    {
        var defaults = Enumerable.Range(14, 5).Prepend(real.Version)
            .SelectMany(version => ParameterCatalogue.Of(version)
                .Where(facts => facts.IsInEveryBuild && !OperatorRules.Owns(facts.Name))
                .Select(facts => KeyValuePair.Create(facts.Name, ParameterDefaults.Of(facts.Name, version) ?? "1")))
            .DistinctBy(parameter => parameter.Key)
            .Concat(new Dictionary<string, string>
            {
                ["sort_mem"] = "1MB",
                ["Vacuum_Mem"] = "1MB",
                ["max_conections"] = "1",
                ["app.tenant"] = "it's a \\",
                ["app.a$b"] = "1",
                ["app.1"] = "1",
            })
            .ToArray();
        var server = new TargetServer(real.Version, new(1, "1Gi", "1", "64Gi", "none", "preferred", "none"), null);

        var refused = defaults.Where(line => ParameterRules.Judge(line.Key, line.Value, server).Fault is not null);

        Assert.Equal((await real.RefusedAsync(defaults)).Order(), refused.Select(line => line.Key).Order());
    }

    [Fact]
    public async Task A_value_is_taken_just_if_the_server_takes_it()
    {
        // A file can hold one value for each parameter, so round n has the nth value of each.
        var rounds = ParameterCatalogue.Of(real.Version)
            .Where(facts => facts.IsInEveryBuild && facts.CanBeSet)
            .Where(facts => !OperatorRules.Owns(facts.Name) && !facts.Name.Contains('.'))
            .SelectMany(facts => SampleValues.For(facts).Where(text => IsDecidedByTheFile(facts, text)).Index()
                .Select(sample => (Round: sample.Index, Facts: facts, Text: sample.Item)))
            .GroupBy(sample => sample.Round);
        var (disagreements, verdicts) = (new List<string>(), new List<bool>());

        foreach (var round in rounds)
        {
            var refused = await real.RefusedAsync([.. round.Select(one => KeyValuePair.Create(one.Facts.Name, one.Text))]);
            foreach (var (_, facts, text) in round)
            {
                var fault = ValueRules.Judge(facts, text).Fault;
                verdicts.Add(fault is null);
                if (fault is null == refused.Contains(facts.Name))
                {
                    disagreements.Add($"{facts.Name} = '{text}' {fault ?? "is taken"}");
                }
            }
        }

        Assert.True(disagreements.Count == 0, $"The server disagrees:\n{string.Join('\n', disagreements)}");
        Assert.All(verdicts.CountBy(isTaken => isTaken), kind => Assert.InRange(kind.Value, 2000, verdicts.Count - 2000));
    }

    [Theory]
    [InlineData("work_mem")]
    [InlineData("effective_cache_size")]
    [InlineData("log_parameter_max_length")]
    [InlineData("deadlock_timeout")]
    [InlineData("gin_fuzzy_search_limit")]
    [InlineData("vacuum_cost_delay")]
    [InlineData("cpu_tuple_cost")]
    public async Task A_number_has_the_value_that_the_server_gives_it(string name)
    {
        var facts = ParameterCatalogue.Find(name, real.Version)!;
        var texts = new List<string>();
        Seeded.Each(SampleValues.Number, 800, texts.Add);

        var settings = await real.RowsAsync($"""
            SET jit = off;
            CREATE FUNCTION pg_temp.read(value text) RETURNS text LANGUAGE plpgsql AS $$
            BEGIN
              PERFORM set_config('{name}', value, true);
              RETURN (SELECT setting FROM pg_settings WHERE name = '{name}');
            EXCEPTION WHEN invalid_parameter_value THEN RETURN 'refused';
            END $$;
            SELECT pg_temp.read(value) FROM unnest(ARRAY['{string.Join("', '", texts)}']) value
            """);

        Assert.Equal(texts.Count, settings.Length);
        Assert.All(texts.Zip(settings), pair =>
        {
            var (text, setting) = pair;
            Assert.Equal(setting == "refused", ValueRules.Judge(facts, text).Fault is not null);
            if (double.TryParse(setting, CultureInfo.InvariantCulture, out var number))
            {
                // The server prints six digits of a real number.
                Assert.Equal(number, facts.NumberOf(text)!.Value, facts.Type == "real" ? Math.Abs(number) / 1e5 : 0);
            }
        });
    }

    [Fact]
    public async Task Every_zone_of_the_server_is_taken_and_an_old_name_becomes_one_with_the_same_offset()
    {
        var offsets = (await real.RowsAsync("SELECT name, utc_offset FROM pg_timezone_names WHERE name NOT LIKE 'right/%'"))
            .Select(row => row.Split('|'))
            .ToDictionary(row => row[0], row => row[1]);

        Assert.Contains("Europe/Berlin", offsets);
        Assert.All(offsets, zone =>
        {
            var ruling = TimeZones.Judge(zone.Key);
            Assert.Null(ruling.Fault);
            Assert.Equal(zone.Value, offsets[ruling.Spelling ?? zone.Key]);
        });
    }

    [Fact]
    public async Task The_standard_image_has_the_extensions_of_its_version_and_two_more()
    {
        var installed = await real.RowsAsync("SELECT name FROM pg_available_extensions");
        var listed = StandardImage.ExtensionsOf(real.Version);
        var ofAnyVersion = Enumerable.Range(14, 5).SelectMany(StandardImage.ExtensionsOf);

        // Other packages can have added to what is installed.
        Assert.Equal(installed.Intersect(ofAnyVersion).Union(["pgaudit", "vector"]).Order(), listed.Order());
    }

    // Debian builds with these libraries, and others may not.
    private static bool IsOptional(string choice) => choice.ToLowerInvariant() is "lz4" or "zstd" or "io_uring";

    // The others show when the server starts, or depend on the other lines or on the machine. See StartTests.
    private static bool IsDecidedByTheFile(ParameterFacts facts, string text) => !IsOptional(text) && facts.Name switch
    {
        "ssl_ciphers" or "ssl_groups" or "ssl_tls13_ciphers" or "wal_consistency_checking" or "log_statement_stats" => false,
        "max_connections" or "max_worker_processes" or "max_wal_senders" or "autovacuum_max_workers" =>
            facts.NumberOf(text) is not (> 60_000 and < 1 << 18),
        "max_stack_depth" => facts.NumberOf(text) is not > 7680,
        _ => true,
    };
}
