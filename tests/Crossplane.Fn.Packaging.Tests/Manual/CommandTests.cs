using System.Text.RegularExpressions;

namespace Crossplane.Fn.Packaging.Tests.Manual;

/// <summary>Every command of the manual that needs no cluster prints what the page shows.</summary>
[NeedsPrograms]
public sealed partial class CommandTests
{
    // The provider's RecoveryTests and NuGetTests run the sh listings of these.
    private static readonly string[] RunElsewhere = ["docs/how-to/recover-the-pool.md", "docs/how-to/write-a-function.md"];

    public static TheoryData<string> Pages => [.. Page.All];

    public static TheoryData<string> PagesWithCommands => [.. Page.All.Where(path => new Transcript(new Page(path)).HasCommands)];

    private static string Prelude => $"""
        export PATH="{Path.GetDirectoryName(ChildProcess.Built("openova-compose"))}:{Path.GetDirectoryName(Psql)}:$PATH"
        export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 EMAIL=tests@pool.example
        export GIT_AUTHOR_NAME=Tests GIT_COMMITTER_NAME=Tests
        """;

    private static string Psql => PostgresServer.Tool("psql");

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    [NeedsKustomize]
    public async Task A_page_shows_what_its_commands_print(string path)
    {
        var transcript = new Transcript(new Page(path));
        using var folder = new TempFolder();
        await using var dns = transcript.Mentions("provider-dynadot pool") ? await PowerDnsServer.StartAsync() : null;
        if (transcript.Mentions("examples/"))
        {
            await Project.CopyExamplesAsync(folder);
        }

        var faults = await transcript.FindFaultsAsync(folder.Root, $"{Prelude}\n{(dns is null ? "" : await PoolAsync(dns))}");

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void No_command_of_ours_stands_in_a_listing_that_is_not_run(string path)
    {
        var unrun = new Page(path).Listings.Where(listing => listing.Language is not ("console" or "yaml"));

        var faults = unrun.Where(listing => OurCommand().IsMatch(listing.Text) && !RunElsewhere.Contains(path));
        Assert.Empty(faults.Select(listing => $"Make line {listing.Line} a console listing."));
    }

    [Fact]
    public async Task The_first_command_of_the_readme_renders_a_database_and_a_subdomain()
    {
        const string RunTool = "dotnet run --project src/Crossplane.Fn.Cli -- ";
        var command = new Page("README.md").Listings.First(listing => listing.Language == "sh").Text.Split('\n')[0];
        Assert.StartsWith(RunTool, command);

        var output = await Shell.RunAsync(Repository.Root, $"{Prelude}\n{command.Replace(RunTool, "openova-compose ")}");

        var kinds = Yaml.ParseAll(output).Select(Project.Kind).ToList();
        Assert.Contains("Object", kinds);
        Assert.Contains("PoolAllocation", kinds);
    }

    /// <summary>A page names no test server, so dig and curl are sent to the ones that this test has.</summary>
    private static async Task<string> PoolAsync(PowerDnsServer dns)
    {
        var database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        return $$"""
            export PDM_DATABASE_URL='{{database.Url}}' PORT={{Loopback.FreePort()}}
            export {{string.Join(' ', dns.Variables.Select(variable => $"{variable.Key}={variable.Value}"))}}
            dig() { command dig @127.0.0.1 -p {{dns.DnsPort}} "$@"; }
            curl() { command curl --noproxy '*' --connect-to "127.0.0.1:8080:127.0.0.1:$PORT" "$@"; }
            """;
    }

    [GeneratedRegex(@"^(\$ |\w+=\$\()?(openova-compose|provider-dynadot|function-compose) ", RegexOptions.Multiline)]
    private static partial Regex OurCommand();
}
