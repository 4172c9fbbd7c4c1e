apiVersion: dynadot.m.openova.io/v1alpha1
kind: PoolAllocation
metadata:
  namespace: default
  name: acme
spec:
  forProvider:
    poolDomain: pool.example
    subdomain: acme
    loadBalancerIP: 192.0.2.10
  writeConnectionSecretToRef:
    name: acme-dns
