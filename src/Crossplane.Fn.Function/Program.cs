using Crossplane.Fn;
using Crossplane.Fn.Compose;

return await FunctionHost.RunAsync(
    args,
    ComposeFunction.Run,
    "The Crossplane composition function behind the claims of compose.openova.io.");
