using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Cli.Functions;

/// <summary>The functions that <c>--function NAME=ADDRESS</c> names.</summary>
internal sealed class RunningFunctions : IDisposable
{
    private readonly Dictionary<string, FunctionClient> clients = [];

    public RunningFunctions(IEnumerable<string> options)
    {
        foreach (var option in options)
        {
            if (option.Split('=', 2) is not [{ Length: > 0 } name, var text] || AddressOf(text) is not { } address)
            {
                throw new UsageException("--function takes NAME=HOST:PORT, such as function-bucket=127.0.0.1:9443.");
            }

            if (clients.ContainsKey(name))
            {
                throw new UsageException($"--function names {name} twice. Give it one address.");
            }

            clients[name] = new FunctionClient(name, address);
        }
    }

    public Dictionary<string, OutsideFunction> ByName =>
        clients.ToDictionary(client => client.Key, client => (OutsideFunction)client.Value.Call);

    /// <summary>A misspelt name would leave its step out, and the rest would look complete.</summary>
    public void CheckAllAreCalled(Workspace workspace)
    {
        var called = workspace.Compositions.SelectMany(offer => offer.Item.FunctionNames).Distinct().ToList();
        if (clients.Keys.Except(called).FirstOrDefault() is { } idle)
        {
            var remedy = called is [] ? "Add the Composition to the paths." : $"The steps call {string.Join(", ", called)}.";
            throw new UsageException(Problem.OneLine($"--function names {idle}, which no step's functionRef does. {remedy}"));
        }
    }

    public void Dispose()
    {
        foreach (var client in clients.Values)
        {
            client.Dispose();
        }
    }

    private static Uri? AddressOf(string text)
    {
        var authority = text.StartsWith(':') ? $"127.0.0.1{text}" : text;
        var isAddress = Uri.TryCreate($"http://{authority}", UriKind.Absolute, out var address)
            && address is { UserInfo: "", PathAndQuery: "/", Port: > 0 }
            && authority.EndsWith($":{address.Port}", StringComparison.Ordinal);
        return isAddress ? address : null;
    }
}
