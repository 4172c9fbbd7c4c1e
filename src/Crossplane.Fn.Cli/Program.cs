using Crossplane.Fn.Cli;

return await Commands.RunAsync(args, Terminal.OfProcess());
