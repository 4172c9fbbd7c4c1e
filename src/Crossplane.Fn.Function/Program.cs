using Crossplane.Fn;
using Crossplane.Fn.Compose;
using Crossplane.Fn.Function;

SystemAuthorities.SkipUnlessTracing();
return await FunctionHost.RunAsync(
    args,
    request => ComposeFunction.Run(request, TimeProvider.System.GetUtcNow()),
    "The Crossplane composition function behind the claims of compose.openova.io.");
