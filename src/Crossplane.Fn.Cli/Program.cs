using System.Runtime;
using Crossplane.Fn.Cli.Commands;
using Crossplane.Fn.Cli.Printing;

// A short run gains nothing from collecting in the background.
GCSettings.LatencyMode = GCLatencyMode.Batch;
return await CommandTree.RunAsync(args, Terminal.OfProcess());
