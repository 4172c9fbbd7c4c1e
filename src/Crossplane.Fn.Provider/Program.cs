using System.CommandLine;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Provider.Commands;
using Crossplane.Fn.Provider.Controller;

HomeFolder.EnsureNamed();
var root = new RootCommand("Allocates subdomains from shared pools and publishes their DNS records.") { PoolCommand.Create() };
ControllerCommand.Configure(root);

// On SIGTERM a call to the DNS host is left to finish, within the 30 s that Kubernetes gives.
return await root.RunAsync(args, new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(25) });
