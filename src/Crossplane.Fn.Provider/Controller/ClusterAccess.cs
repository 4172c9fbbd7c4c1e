using Crossplane.Fn.Allocator.Settings;
using k8s;
using k8s.Exceptions;

namespace Crossplane.Fn.Provider.Controller;

internal static class ClusterAccess
{
    /// <summary>
    /// KUBECONFIG, or else the pod's service account. Not ~/.kube/config: running the program to see what it does must not
    /// start a controller in whichever cluster was used last.
    /// </summary>
    public static KubernetesClientConfiguration Find()
    {
        if (Environment.GetEnvironmentVariable("KUBECONFIG") is { Length: > 0 } paths)
        {
            return FromKubeconfig(paths);
        }

        return KubernetesClientConfiguration.IsInCluster()
            ? KubernetesClientConfiguration.InClusterConfig()
            : throw new SettingsException("The controller needs a cluster: run it in a pod, or set KUBECONFIG. See --help.");
    }

    private static KubernetesClientConfiguration FromKubeconfig(string paths)
    {
        try
        {
            return KubernetesClientConfiguration.BuildDefaultConfig();
        }
        catch (Exception error)
        {
            // A parser's message may quote the file, and with it a token.
            var cause = error is KubeConfigException or IOException or UnauthorizedAccessException
                ? error.Message
                : "it is not a valid kubeconfig";
            throw new SettingsException($"KUBECONFIG is '{paths}', which cannot be used: {cause.TrimEnd('.')}.");
        }
    }
}
