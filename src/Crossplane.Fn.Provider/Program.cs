using System.CommandLine;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Provider.Commands;
using Crossplane.Fn.Provider.Controller;

HomeFolder.EnsureNamed();
var root = new RootCommand("Allocates subdomains from shared pools and publishes their DNS records.") { PoolCommand.Create() };
ControllerCommand.Configure(root);
var arguments = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (arguments.Action is System.CommandLine.Invocation.ParseErrorAction usageError)
{
    usageError.ShowHelp = false;
    await arguments.InvokeAsync(new InvocationConfiguration { Output = Console.Error });
    await Console.Error.WriteLineAsync("Add --help to see the commands and their options.");
    return ExitStatus.WrongUsage;
}

// On SIGTERM a call to the DNS host is left to finish, within the 30 s that Kubernetes gives.
return await arguments.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(25) });
