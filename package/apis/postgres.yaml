additionalPrinterColumns:
  - {name: BACKEND, type: string, jsonPath: .spec.backend}
  - {name: TIER, type: string, jsonPath: .spec.tier}
  - {name: VERSION, type: integer, jsonPath: .status.version}
  - {name: INSTANCES, type: string, jsonPath: .status.instances}
  - {name: ACCEPTED, type: string, jsonPath: ".status.conditions[?(@.type=='Accepted')].status"}
  - {name: STATE, type: string, jsonPath: ".status.conditions[?(@.type=='DatabaseReady')].reason"}
  - {name: HOST, type: string, jsonPath: .status.host, priority: 1}
  - {name: LAST-BACKUP, type: string, jsonPath: .status.lastBackup, priority: 1}
schema:
  openAPIV3Schema:
    type: object
    description: A PostgreSQL database, with a Secret whose key url connects to it.
    required: [spec]
    properties:
      spec:
        type: object
        description: "Every field is optional: spec: {} gives a small database that outlives its claim."
        x-kubernetes-validations:
          - rule: >-
              !has(self.version) || !has(oldSelf.version) || int(self.version) <= int(oldSelf.version)
              || (has(self.confirmVersion) && int(self.confirmVersion) == int(self.version))
            message: a major upgrade takes the database offline; set confirmVersion to the new version to go ahead
          - rule: >-
              !has(self.version) || !has(oldSelf.version) || int(self.version) >= int(oldSelf.version)
              || (has(self.confirmVersion) && int(self.confirmVersion) == int(self.version))
            message: PostgreSQL cannot be downgraded; to take back an upgrade that failed, set confirmVersion to the old version
          - rule: >-
              !has(self.restore) || (has(oldSelf.restore) && self.restore == oldSelf.restore)
              || ((!has(self.restore.archive) || self.restore.archive == '')
              && (!has(self.restore.claimRef) || self.restore.claimRef.name == ''))
            message: restore acts only when a database is created; put it in a new claim
        properties:
          backend:
            type: string
            description: >-
              Where the database runs: cnpg is a CloudNativePG cluster of its own, shared a database on the platform's
              server, cozystack a Cozystack Postgres, and external one that exists already.
            enum: [cnpg, shared, cozystack, external]
            default: cnpg
            x-kubernetes-validations:
              - rule: self == oldSelf
                message: the data cannot move to another backend; create a new claim and copy it over
          tier:
            type: string
            description: "The size of the database: small, medium, large, or another tier that the platform's Settings define."
            maxLength: 63
            default: small
          region:
            type: string
            description: A region code of up to 20 lower-case letters, digits and hyphens, such as fsn.
            maxLength: 20
            pattern: ^([a-z]([a-z0-9-]*[a-z0-9])?)?$
            x-kubernetes-validations:
              - rule: self == oldSelf || self == '' || oldSelf == ''
                message: the data cannot move to another region; add a standby there, or restore into a new claim
          version:
            x-kubernetes-int-or-string: true
            description: The major version, from 14 to 18. Without it, a new database gets the platform's default and keeps it.
            minimum: 14
            maximum: 18
            pattern: ^1[4-8]$
          confirmVersion:
            x-kubernetes-int-or-string: true
            description: The go-ahead for an offline major upgrade. Set it to the same number as version, or to 0 for none.
            minimum: 0
            maximum: 18
            pattern: ^(0|1[4-8])$
          distribution:
            type: string
            description: One of the platform's images, such as postgis, instead of its default one. It is fixed at creation.
            maxLength: 63
            pattern: ^([a-z0-9]([a-z0-9-]*[a-z0-9])?)?$
          locale:
            type: string
            description: >-
              How text is sorted and compared: C, C.UTF-8, or a language and country such as de_DE.UTF-8. The default is
              C.UTF-8. It is fixed at creation.
            maxLength: 20
            pattern: ^(C|(C|[a-z]{2,3}_[A-Z]{2})\.UTF-8)?$
          database:
            type: string
            description: >-
              The name of the database and of its owner: up to 54 lower-case letters, digits, underscores and hyphens,
              starting with a letter. The default is app.
            maxLength: 54
            pattern: ^[a-z][a-z0-9_-]*$
            x-kubernetes-validations:
              - rule: self == oldSelf
                message: a database cannot be renamed; create a new claim and copy the data over
          storage:
            type: object
            description: The volume of each instance.
            properties:
              size:
                type: string
                description: A Kubernetes quantity with a unit, such as 20Gi. It can only grow. The default is the tier's.
                maxLength: 16
                pattern: ^[0-9]+(\.[0-9]+)?(Mi|Gi|Ti|Pi|M|G|T|P)$
                x-kubernetes-validations:
                  - rule: quantity(self).compareTo(quantity(oldSelf)) >= 0
                    message: a volume cannot shrink; restore into a new, smaller claim
              storageClass:
                type: string
                description: The name of a StorageClass. The default is the platform's.
                maxLength: 253
                pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
                x-kubernetes-validations:
                  - rule: self == oldSelf || self == '' || oldSelf == ''
                    message: existing volumes cannot change their class; restore into a new claim
          extensions:
            type: array
            description: Extensions to create in the database. Taking one off the list drops no data.
            maxItems: 32
            x-kubernetes-list-type: set
            items:
              type: string
              description: The name that CREATE EXTENSION takes, such as vector or pg_trgm.
              maxLength: 63
              pattern: ^[a-z][a-z0-9_-]*$
          postgresql:
            type: object
            description: The server's configuration.
            properties:
              parameters:
                type: object
                description: Lines of postgresql.conf. The value default switches one off.
                maxProperties: 128
                additionalProperties:
                  description: A string, a number or a boolean.
                  x-kubernetes-preserve-unknown-fields: true
          backups:
            type: object
            description: Base backups and WAL archiving to the platform's object store. On by default where there is one.
            properties:
              schedule:
                type: string
                description: daily, weekly, none, or five cron fields in UTC such as "30 2 * * *". The default is the tier's.
                maxLength: 100
              retention:
                type: string
                description: How far back a restore can go, in days, weeks or months, such as 30d, 8w or 6m.
                maxLength: 5
                pattern: ^[1-9][0-9]*[dwm]$
              request:
                type: string
                description: Any word, such as before-migration. Each new value takes one base backup now.
                maxLength: 63
                pattern: ^[A-Za-z0-9._:-]*$
          restore:
            type: object
            description: Starts a new database from the backups of another claim in this namespace. Give claimRef or archive.
            properties:
              claimRef:
                type: object
                description: The claim to restore. The archive, the database's name, the version and the limits follow from it.
                required: [name]
                properties:
                  name:
                    type: string
                    description: The name of that claim, or empty for no restore.
                    maxLength: 63
                    pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
                  kind:
                    type: string
                    description: The default is PostgresDatabase.
                    enum: [PostgresDatabase, PostgresqlInstance]
              archive:
                type: string
                description: The status.archive of a source claim that is gone, or empty for no restore.
                maxLength: 100
                pattern: ^([a-z0-9][a-z0-9-]*)?$
              time:
                type: string
                description: The moment to go back to, with its zone, such as "2026-05-01T10:00:00Z". The default is the newest.
                maxLength: 40
                # Not format: date-time. That admits a lower-case t, on which the rule above then fails at every update.
                pattern: ^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt][0-9]{2}:[0-9]{2}:[0-9]{2}([.,][0-9]+)?([Zz]|[+-][0-9]{2}:[0-9]{2})$
          import:
            type: object
            description: Starts a new database as a copy of another one, which may run anywhere.
            required: [secretName]
            properties:
              secretName:
                type: string
                description: A Secret in this namespace with the source's url and its password, or empty for no import.
                maxLength: 253
                pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
              urlKey:
                type: string
                description: The key of that Secret that holds the URL. The default is url; CloudNativePG's own is uri.
                maxLength: 253
                pattern: ^[A-Za-z0-9._-]*$
          pooler:
            type: object
            description: PgBouncer in front of the database. The Secret then points at it.
            properties:
              enabled:
                type: boolean
                description: true or false, which is the default.
              poolMode:
                type: string
                description: When a server connection goes back to the pool. The default is session.
                enum: [session, transaction]
          placement:
            type: object
            description: Copies in other regions.
            x-kubernetes-validations:
              - rule: "!has(self.mode) || self.mode != 'active-active'"
                message: PostgreSQL has one writable primary, so active-active is not possible; use active-hotstandby
            properties:
              mode:
                type: string
                description: The default is single-region.
                enum: [single-region, active-hotstandby, active-active]
              regions:
                type: array
                description: Every region with a copy. The database is created in spec.region, or else in the first one.
                maxItems: 5
                x-kubernetes-list-type: set
                items:
                  type: string
                  description: A region code, such as fsn.
                  maxLength: 20
                  pattern: ^[a-z]([a-z0-9-]*[a-z0-9])?$
              primary:
                type: string
                description: The region that takes writes. Changing it starts a switchover.
                maxLength: 20
              forcePrimary:
                type: string
                description: >-
                  Set it to the same region as primary when the old primary is lost. The standby then takes over
                  at once, without the writes that were not archived yet.
                maxLength: 20
              retire:
                type: array
                description: Standby regions to give up. Leaving one out of regions is not enough.
                maxItems: 5
                x-kubernetes-list-type: set
                items:
                  type: string
                  maxLength: 20
          monitoring:
            type: object
            description: Metrics for the Prometheus operator.
            properties:
              enabled:
                type: boolean
                description: true creates a PodMonitor. The default is false.
          passwordSecretRef:
            type: object
            description: Your own password instead of a generated one.
            required: [name]
            properties:
              name:
                type: string
                description: >-
                  A kubernetes.io/basic-auth Secret in this namespace, whose username is the database's name;
                  or empty for none.
                maxLength: 253
                pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
          external:
            type: object
            description: For backend external, where the database is described. Give secretName or claimRef.
            properties:
              secretName:
                type: string
                description: A Secret in this namespace with a URL or, if host is set, with the keys username and password.
                maxLength: 253
                pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
              urlKey:
                type: string
                description: The key of that Secret that holds the URL. The default is url.
                maxLength: 253
                pattern: ^[A-Za-z0-9._-]*$
              host:
                type: string
                description: The server's host name or IP address, for a Secret without a URL.
                maxLength: 253
                pattern: ^[A-Za-z0-9.:-]*$
              port:
                type: integer
                description: The server's port. The default is 5432.
                minimum: 1
                maximum: 65535
              sslMode:
                type: string
                description: The sslmode to use with host. The default is require.
                enum: [disable, prefer, require, verify-ca, verify-full]
              claimRef:
                type: object
                description: Another claim in this namespace, whose database is used.
                required: [name]
                properties:
                  name:
                    type: string
                    description: The name of that claim, or empty for none.
                    maxLength: 63
                    pattern: ^([a-z0-9]([a-z0-9.-]*[a-z0-9])?)?$
                  kind:
                    type: string
                    description: The default is PostgresDatabase.
                    enum: [PostgresDatabase, PostgresqlInstance]
          connectionSecretMetadata:
            type: object
            description: Labels and annotations for the connection Secret. Only the namespaced flavour can set them.
            properties:
              labels:
                type: object
                description: Kubernetes labels.
                maxProperties: 32
                additionalProperties: {type: string, maxLength: 63}
              annotations:
                type: object
                description: Kubernetes annotations, such as those of a reloader or a replicator.
                maxProperties: 32
                additionalProperties: {type: string, maxLength: 4096}
          deletionPolicy:
            type: string
            description: What happens to the data when the claim is deleted. A new claim of the same name takes retained data back.
            enum: [Retain, Delete]
            default: Retain
          # namespaced: writeConnectionSecretToRef
      status:
        type: object
        properties:
          host: {type: string, description: The host that the Secret points at.}
          readOnlyHost: {type: string, description: The host of the Secret's read-only-url.}
          port: {type: integer, description: The port that the Secret points at.}
          database: {type: string, description: The name of the database.}
          username: {type: string, description: The role that owns it.}
          sslMode: {type: string, description: The sslmode in the Secret's URLs.}
          passwordSecret: {type: string, description: The Secret in the claim's namespace through which the password is read.}
          certificateSecret: {type: string, description: The Secret in the claim's namespace through which ca.crt is read.}
          cluster: {type: string, description: The name of the CloudNativePG Cluster or the Cozystack Postgres.}
          version: {type: integer, description: The major version of the data.}
          distribution: {type: string, description: The distribution that it was created with.}
          phase: {type: string, description: What the operator is doing.}
          instances: {type: string, description: "Ready and wanted instances, such as 2/3."}
          storage: {type: string, description: The size of each instance's volume.}
          primaryRegion: {type: string, description: The region that takes writes.}
          standbyRegions: {type: array, items: {type: string}, description: The regions that follow it.}
          archive: {type: string, description: The name to give as restore.archive in a new claim.}
          lastBackup: {type: string, description: When the last base backup succeeded.}
          restorableSince: {type: string, description: The earliest restore.time.}
          requestedBackup: {type: string, description: The last value of backups.request whose backup has succeeded.}
          recoveryParameters: {type: string, description: The limits that a restore of the archive needs.}
