using System.Text;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Provider.Controller.Context;

namespace Crossplane.Fn.Provider.Controller.Allocations;

/// <summary>Keeps the Secret that writeConnectionSecretToRef names. Kubernetes deletes it with its owner.</summary>
internal sealed class ConnectionSecrets(ApiClient api, ResourceKind<PoolAllocation> kind)
{
    private const string SecretType = "connection.crossplane.io/v1alpha1";

    public async Task<Failure?> PublishAsync(PoolAllocation resource, AllocationObservation details, CancellationToken cancel)
    {
        if (resource.Spec.WriteConnectionSecretToRef is not { } reference)
        {
            return null;
        }

        var key = new ObjectKey(resource.Metadata.Namespace ?? reference.Namespace, reference.Name);
        try
        {
            var secret = await api.FindAsync(Secret.Kind, key, cancel);
            if (secret is null)
            {
                var empty = new Secret(new ObjectMeta(key.Name, key.Namespace), SecretType, null);
                await api.CreateAsync(Secret.Kind, Fill(empty, resource, details), cancel);
            }
            else if (MayWrite(secret, resource))
            {
                await api.UpdateAsync(Secret.Kind, secret, Fill(secret, resource, details), cancel);
            }
            else
            {
                return new(Reasons.CannotPublish, $"The Secret {key} belongs to something else. Name another, or delete it.");
            }

            return null;
        }
        catch (ApiException error)
        {
            return new(Reasons.CannotPublish, $"Cannot write the Secret {key}: {error.Message}");
        }
    }

    /// <summary>Its own Secret, or a connection Secret that nothing controls.</summary>
    private static bool MayWrite(Secret secret, PoolAllocation resource) =>
        ControllerOf(secret) is { } owner ? owner.Uid == resource.Metadata.Uid : secret.Type == SecretType;

    private static OwnerReference? ControllerOf(Secret secret) =>
        secret.Metadata.OwnerReferences?.FirstOrDefault(owner => owner.Controller == true);

    private static Dictionary<string, byte[]> DataOf(Secret secret, AllocationObservation details)
    {
        var data = new Dictionary<string, byte[]>(secret.Data ?? []);
        (string Key, string? Value)[] ours =
        [
            ("fqdn", details.Fqdn),
            ("ip", details.LoadBalancerIP ?? ""),
            ("ipv6", details.LoadBalancerIPv6),
            ("console-ip", details.ConsoleLoadBalancerIP),
        ];
        foreach (var (key, value) in ours)
        {
            if (value is null)
            {
                data.Remove(key);
            }
            else
            {
                data[key] = Encoding.UTF8.GetBytes(value);
            }
        }

        return data;
    }

    private Secret Fill(Secret secret, PoolAllocation resource, AllocationObservation details)
    {
        var owners = secret.Metadata.OwnerReferences ?? [];
        var controller = new OwnerReference(
            kind.ApiVersion,
            kind.Kind,
            resource.Metadata.Name,
            resource.Metadata.Uid!,
            Controller: true,
            BlockOwnerDeletion: true);
        return secret with
        {
            Metadata = secret.Metadata with { OwnerReferences = ControllerOf(secret) is null ? [.. owners, controller] : owners },
            Data = DataOf(secret, details),
        };
    }
}
