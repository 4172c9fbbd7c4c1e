using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Pool;

/// <summary>A DynadotPoolAllocation becomes one PoolAllocation of provider-dynadot.</summary>
internal static class PoolComposer
{
    private const string Key = "allocation";
    private const int MaxRemarkLength = 253;

    private static readonly ManagedKind Kind =
        new("PoolAllocation", "dynadot.openova.io/v1alpha1", "dynadot.m.openova.io/v1alpha1");

    public static void Compose(Draft draft)
    {
        draft.ConditionType = "DNSPublished";
        var spec = draft.Read(draft.Request.Composite.Spec, "spec", PoolJson.Default.PoolSpec) ?? new PoolSpec();
        if (draft.IsRefused)
        {
            return;
        }

        var wanted = spec.Parameters ?? new PoolParameters();
        var providerConfig = spec.ProviderConfigRef?.Name ?? "default";
        var observed = draft.Observed(Key);
        Check(draft, wanted);
        RefuseMove(draft, observed, wanted, providerConfig);
        EarlierRequests.RefuseToRelease(draft);

        var parameters = new PoolAllocationParameters(
            wanted.PoolDomain,
            wanted.Subdomain,
            wanted.SovereignFQDN,
            wanted.LoadBalancerIP,
            wanted.CreatedBy,
            spec.Adopt ? true : null);
        var forProvider = ValueView.From(parameters, PoolJson.Default.PoolAllocationParameters);
        var allocation = new Managed(Kind, "dns", providerConfig, forProvider)
        {
            Holds = HoldsAnnotation.Name,
            IsRetained = spec.DeletionPolicy == "Retain",
        };
        var health = HealthOf(observed, wanted);
        allocation.AddTo(draft, Key, health);
        RelayStatus(draft, observed);

        var details = new Dictionary<string, string> { ["fqdn"] = Fqdn(wanted), ["ip"] = wanted.LoadBalancerIP };
        ConnectionSecret.Publish(draft, spec.WriteConnectionSecretToRef?.Name, health.IsReady ? details : null);
    }

    private static string Fqdn(PoolParameters wanted) => $"{wanted.Subdomain}.{wanted.PoolDomain}";

    private static void Check(Draft draft, PoolParameters wanted)
    {
        if (!DomainName.IsValid(wanted.PoolDomain))
        {
            draft.Refuse("spec.parameters.poolDomain", $"must be {DomainName.Rule}");
        }

        if (!Subdomain.IsValid(wanted.Subdomain))
        {
            draft.Refuse("spec.parameters.subdomain", $"must be {Subdomain.Rule}");
        }
        else if (Subdomain.IsReserved(wanted.Subdomain))
        {
            draft.Refuse("spec.parameters.subdomain", $"{wanted.Subdomain} is reserved for the platform; choose another name");
        }

        if (!Ipv4.IsValid(wanted.LoadBalancerIP))
        {
            draft.Refuse("spec.parameters.loadBalancerIP", $"must be an IPv4 address: {Ipv4.Rule}");
        }

        CheckRemark(draft, "spec.parameters.sovereignFQDN", wanted.SovereignFQDN);
        CheckRemark(draft, "spec.parameters.createdBy", wanted.CreatedBy);
    }

    // OpenOva's XRD takes any text here. The API server would reject the PoolAllocation where no claim shows it.
    private static void CheckRemark(Draft draft, string field, string text)
    {
        if (text.Length > MaxRemarkLength || text.Any(char.IsControl))
        {
            draft.Refuse(field, $"must be one line of at most {MaxRemarkLength} characters");
        }
    }

    private static void RefuseMove(Draft draft, Resource? observed, PoolParameters wanted, string providerConfig)
    {
        if (observed is null)
        {
            return;
        }

        var held = observed.Spec["forProvider"];
        RefuseIfChanged("spec.parameters.poolDomain", held["poolDomain"], wanted.PoolDomain);
        RefuseIfChanged("spec.parameters.subdomain", held["subdomain"], wanted.Subdomain);
        if (observed.Status["atProvider"]["state"].Exists)
        {
            RefuseIfChanged("spec.providerConfigRef.name", observed.Spec["providerConfigRef"]["name"], providerConfig);
        }

        void RefuseIfChanged(string field, ValueView before, string now)
        {
            if (before.AsText() is { } old && old != now)
            {
                draft.RefuseChange(field, $"is {old} and cannot change; create a new claim for the new name");
            }
        }
    }

    private static Health HealthOf(Resource? observed, PoolParameters wanted)
    {
        var health = Health.OfManaged(observed, $"The allocation of {Fqdn(wanted)}");
        var address = observed?.Spec["forProvider"]["loadBalancerIP"].AsText();
        return health.IsReady && address != wanted.LoadBalancerIP
            ? Health.Waiting($"The records of {Fqdn(wanted)} are moving to {wanted.LoadBalancerIP}")
            : health;
    }

    // The schema allows no other state, and no empty one.
    private static void RelayStatus(Draft draft, Resource? observed)
    {
        var seen = observed?.Status["atProvider"];
        var state = seen?["state"].AsText();
        var status = new PoolStatus(state is "reserved" or "active" ? state : null, seen?["fqdn"].AsText().OrNull());
        if (status is not { State: null, Fqdn: null })
        {
            draft.Response.MergeStatus(ValueView.From(status, PoolJson.Default.PoolStatus));
        }
    }
}
