additionalPrinterColumns:
  - {name: POOL, type: string, jsonPath: .spec.parameters.poolDomain}
  - {name: SUBDOMAIN, type: string, jsonPath: .spec.parameters.subdomain}
  - {name: STATE, type: string, jsonPath: .status.state}
  - {name: LB-IP, type: string, jsonPath: .spec.parameters.loadBalancerIP}
  - {name: DNS, type: string, jsonPath: ".status.conditions[?(@.type=='DNSPublished')].reason"}
schema:
  openAPIV3Schema:
    type: object
    description: A subdomain from a shared pool, with its DNS records.
    required: [spec]
    properties:
      spec:
        type: object
        description: The name to take and where it points, under parameters.
        required: [parameters]
        properties:
          parameters:
            type: object
            description: poolDomain, subdomain, sovereignFQDN and loadBalancerIP.
            required: [poolDomain, subdomain, sovereignFQDN, loadBalancerIP]
            properties:
              poolDomain:
                type: string
                description: A domain that the provider manages, in lower case, such as pool.example.
                maxLength: 253
                pattern: ^[a-z0-9][a-z0-9.-]+[a-z0-9]$
                x-kubernetes-validations:
                  - rule: self == oldSelf
                    message: a claim keeps its name; create a new claim for another pool
              subdomain:
                type: string
                description: One label of up to 63 lower-case letters, digits and inner hyphens that starts with a letter.
                maxLength: 63
                pattern: ^[a-z]([a-z0-9-]*[a-z0-9])?$
                x-kubernetes-validations:
                  - rule: self == oldSelf
                    message: a claim keeps its name; create a new claim for another subdomain
                  - rule: >-
                      !(self in ['admin', 'api', 'app', 'catalyst', 'console', 'docs', 'flux', 'gitea', 'harbor', 'imap',
                      'k8s', 'keycloak', 'mail', 'openbao', 'openova', 'smtp', 'status', 'system', 'vault', 'vpn', 'www'])
                    message: this name is reserved for the platform; choose another
              sovereignFQDN:
                type: string
                description: The name that the Sovereign answers on, usually the subdomain and the pool together.
              loadBalancerIP:
                type: string
                description: The IPv4 address for the records, four numbers from 0 to 255 such as 192.0.2.10.
                pattern: ^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])$
              loadBalancerIPv6:
                type: string
                description: An IPv6 address for AAAA records beside the A records, such as 2001:db8::10.
                maxLength: 39
                pattern: ^[0-9a-fA-F]*:[0-9a-fA-F:]+$
              consoleLoadBalancerIP:
                type: string
                description: The IPv4 address of a second load balancer, for the hosts console, api and marketplace.
                pattern: ^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])$
              createdBy:
                type: string
                description: Who asked for the name, for the pool's records.
                default: crossplane
          adopt:
            type: boolean
            description: true takes over an allocation that was made through the pool API, if the platform allows that.
          providerConfigRef:
            type: object
            description: The provider's configuration to use, where the platform has several.
            required: [name]
            properties:
              name:
                type: string
                description: The name of a ProviderConfig. The default is default.
                minLength: 1
                maxLength: 253
          deletionPolicy:
            type: string
            description: Whether the name and its records are released when the claim is deleted.
            enum: [Delete, Retain]
            default: Delete
          # namespaced: writeConnectionSecretToRef
      status:
        type: object
        properties:
          state:
            type: string
            description: active once the name is held for this claim.
            enum: [reserved, active]
          fqdn: {type: string, description: The subdomain and the pool together.}
          hosts:
            type: array
            description: The names that answer, once they are published. In the default layout, fqdn itself is not among them.
            items: {type: string}
          expiresAt: {type: string, format: date-time, description: Set only by Compositions that call the pool API.}
          reservationToken: {type: string, format: uuid, description: Set only by Compositions that call the pool API.}
