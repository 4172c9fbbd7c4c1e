using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Kubernetes;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Compose.Pool;

/// <summary>A DynadotPoolAllocation becomes one PoolAllocation of provider-dynadot.</summary>
internal static class PoolComposer
{
    private const string Key = "allocation";
    private const int MaxFreeTextLength = 253;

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
            wanted.LoadBalancerIPv6,
            wanted.ConsoleLoadBalancerIP,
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

        ConnectionSecret.Publish(draft, spec.WriteConnectionSecretToRef?.Name, health.IsReady ? DetailsOf(wanted) : null);
    }

    private static Addresses AddressesOf(PoolParameters wanted) =>
        Addresses.Of(wanted.LoadBalancerIP, wanted.LoadBalancerIPv6, wanted.ConsoleLoadBalancerIP);

    private static Dictionary<string, string> DetailsOf(PoolParameters wanted)
    {
        var addresses = AddressesOf(wanted);
        (string Key, string? Value)[] details =
            [("fqdn", Fqdn(wanted)), ("ip", addresses.V4), ("ipv6", addresses.V6), ("console-ip", addresses.Console)];
        return details.Where(detail => detail.Value is not null).ToDictionary(detail => detail.Key, detail => detail.Value!);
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

        if (wanted.LoadBalancerIPv6 is { } v6 && !Ipv6.IsValid(v6))
        {
            draft.Refuse("spec.parameters.loadBalancerIPv6", $"must be {Ipv6.Rule}");
        }

        if (wanted.ConsoleLoadBalancerIP is { } console && !Ipv4.IsValid(console))
        {
            draft.Refuse("spec.parameters.consoleLoadBalancerIP", $"must be an IPv4 address: {Ipv4.Rule}");
        }

        CheckFreeText(draft, "spec.parameters.sovereignFQDN", wanted.SovereignFQDN);
        CheckFreeText(draft, "spec.parameters.createdBy", wanted.CreatedBy);
    }

    // OpenOva's XRD takes any text here. The API server would reject the PoolAllocation where no claim shows it.
    private static void CheckFreeText(Draft draft, string field, string text)
    {
        if (text.Length > MaxFreeTextLength || text.Any(char.IsControl))
        {
            draft.Refuse(field, $"must be one line of at most {MaxFreeTextLength} characters");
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
        string? Held(string field) => observed?.Spec["forProvider"][field].AsText();

        var held = Addresses.Of(Held("loadBalancerIP"), Held("loadBalancerIPv6"), Held("consoleLoadBalancerIP"));
        return health.IsReady && held != AddressesOf(wanted)
            ? Health.Waiting($"The records of {Fqdn(wanted)} are moving to {AddressesOf(wanted)}")
            : health;
    }

    // The schema allows no other state, and no empty one.
    private static void RelayStatus(Draft draft, Resource? observed)
    {
        var seen = observed?.Status["atProvider"];
        var state = seen?["state"].AsText();
        var hosts = seen?["hosts"].Items().Select(host => host.AsText()).OfType<string>().ToArray();
        var status = new PoolStatus(
            state is "reserved" or "active" ? state : null, seen?["fqdn"].AsText().OrNull(), hosts is [] ? null : hosts);
        if (status is not { State: null, Fqdn: null })
        {
            draft.Response.MergeStatus(ValueView.From(status, PoolJson.Default.PoolStatus));
        }
    }
}
