using Crossplane.Fn;
using Function;

return await FunctionHost.RunAsync(args, StorageFunction.Run);
