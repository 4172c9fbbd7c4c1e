using Crossplane.Fn.Cli.Commands;
using Crossplane.Fn.Cli.Printing;

return await CommandTree.RunAsync(args, Terminal.OfProcess());
