apiVersion: compose.openova.io/v1alpha1
kind: DynadotPoolAllocation
metadata:
  name: site
spec:
  parameters:
    subdomain: ${label}
    poolDomain: pool.example
    sovereignFQDN: shop.example
    loadBalancerIP: ${address}
