using System.CommandLine;
using Crossplane.Fn.Allocator;
using Crossplane.Fn.Allocator.Dns;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Operations;
using Microsoft.Extensions.Logging.Abstractions;

namespace Crossplane.Fn.Provider.Commands;

/// <summary>What the operator's commands share: settings from the environment, the output format and the exit status.</summary>
internal static class PoolAction
{
    private static readonly Option<string> Output =
        new Option<string>("--output", "-o") { Description = "How to print the result.", DefaultValueFactory = _ => "table" }
            .AcceptOnlyFromAmong("table", "json");

    public delegate Task<Report> Body(PoolService pools, ParseResult arguments, CancellationToken ct);

    /// <summary>For the history.</summary>
    public static string Actor => $"command of {Environment.UserName} on {Environment.MachineName}";

    /// <param name="command">Gets the action and the --output option.</param>
    /// <param name="body">The work.</param>
    /// <param name="overrides">Options that stand in for a variable.</param>
    public static Command Does(this Command command, Body body, params (Option<string> Option, string Variable)[] overrides)
    {
        command.Add(Output);
        command.SetAction((arguments, ct) => GuardAsync(async () =>
        {
            var variables = Variables.OfProcess();
            foreach (var (option, variable) in overrides.Where(entry => arguments.GetValue(entry.Option) is not null))
            {
                variables[variable] = arguments.GetValue(option)!;
            }

            await using var pools =
                new PoolService(PoolSettings.Parse(variables), NullLoggerFactory.Instance, TimeProvider.System);
            pools.Warned += Console.Error.WriteLine;
            return Print(await body(pools, arguments, ct), asJson: arguments.GetValue(Output) == "json");
        }));
        return command;
    }

    public static async Task<int> GuardAsync(Func<Task<int>> action)
    {
        try
        {
            return await action();
        }
        catch (Exception e) when (e is SettingsException or DnsException || StoreFailure.Is(e))
        {
            await Console.Error.WriteLineAsync(StoreFailure.Is(e) ? StoreFailure.Describe(e) : e.Message);
            return e is SettingsException ? ExitStatus.WrongUsage : ExitStatus.Failure;
        }
        catch (OperationCanceledException)
        {
            await Console.Error.WriteLineAsync("Interrupted. 'pool sync', or the next sweep, finishes what was begun.");
            return ExitStatus.Failure;
        }
    }

    /// <summary>The pool that was named, or else all of them.</summary>
    public static IReadOnlyList<string> Choose(this PoolService pools, string? pool) =>
        pool is null ? pools.Settings.Pools : [pools.Named(pool)];

    /// <summary>The pool as the settings spell it.</summary>
    /// <exception cref="SettingsException">It is not managed here.</exception>
    public static string Named(this PoolService pools, string pool)
    {
        var domain = PoolName.NormalisePool(pool);
        return pools.Store.Admission.CheckPool(domain) is { } refusal ? throw new SettingsException(refusal.Detail) : domain;
    }

    private static int Print(Report report, bool asJson)
    {
        var result = asJson ? report.Json : report.Text;
        if (result != "")
        {
            Console.Out.WriteLine(result);
        }

        if (report.Note is not null)
        {
            Console.Error.WriteLine(report.Note);
        }

        return report.Succeeded ? ExitStatus.Fine : ExitStatus.Failure;
    }
}
