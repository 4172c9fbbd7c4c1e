using System.CommandLine;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller;

/// <summary>The flags that Crossplane's providers have in common.</summary>
internal static class ControllerCommand
{
    private const string IntervalRule = "a duration from 100ms to 720h, such as 30s or 1m";

    public static void Configure(RootCommand root)
    {
        var debug = new Option<bool>("--debug", "-d") { Description = "Log in detail." };
        var elect = new Option<bool>("--leader-election", "-l")
        {
            Description = "Work only while holding a Lease. LEADER_ELECTION=true does the same.",
        };
        var poll = Parsed("--poll", "1m", "How often each resource is compared with the store.", ParseInterval, IntervalRule);
        var sync = Parsed("--sync", "1h", "How often all resources are listed afresh.", ParseInterval, IntervalRule);
        sync.Aliases.Add("-s");
        var workers = Parsed(
            "--max-reconcile-rate", "10", "How many resources are reconciled at once.", ParseWorkers, "a number from 1 to 1000");
        var metrics = Parsed(
            "--metrics-bind-address", ":8080", "Serves /metrics, /healthz and /readyz.", ListenAddress.Parse, ListenAddress.Rule);

        // A DeploymentRuntimeConfig that is shared with other providers may pass these. They have nothing to switch here.
        var policies = new Option<bool>("--enable-management-policies") { Hidden = true };
        var statePoll = new Option<string>("--poll-state-metric") { Hidden = true };
        foreach (var option in new Option[] { debug, elect, poll, sync, workers, metrics, policies, statePoll })
        {
            root.Add(option);
        }

        root.SetAction((parsed, cancel) => ControllerHost.RunAsync(Read(parsed), cancel));

        ControllerOptions Read(ParseResult parsed) => new()
        {
            Poll = ParseInterval(parsed.GetRequiredValue(poll))!.Value,
            Sync = ParseInterval(parsed.GetRequiredValue(sync))!.Value,
            Workers = ParseWorkers(parsed.GetRequiredValue(workers))!.Value,
            MetricsAddress = ListenAddress.Parse(parsed.GetRequiredValue(metrics))!,
            ElectsLeader = parsed.GetValue(elect) || Variable("LEADER_ELECTION")?.ToLowerInvariant() is "true" or "t" or "1",
            Namespace = Variable("POD_NAMESPACE") ?? "crossplane-system",
            LogLevel = parsed.GetValue(debug) ? LogLevel.Debug : LogLevel.Information,
        };
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static TimeSpan? ParseInterval(string text) =>
        GoDuration.Parse(text) is { TotalMilliseconds: >= 100 } interval && interval <= ControllerOptions.LongestInterval
            ? interval
            : null;

    private static int? ParseWorkers(string text) =>
        int.TryParse(text, out var count) && count is >= 1 and <= 1000 ? count : null;

    private static Option<string> Parsed<T>(string name, string fallback, string description, Func<string, T> parse, string rule)
    {
        var option = new Option<string>(name) { Description = description, DefaultValueFactory = _ => fallback };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && parse(token.Value) is null)
            {
                result.AddError($"{name} is '{token.Value}'. Set it to {rule}.");
            }
        });
        return option;
    }
}
