# A Site that is ready and its three resources, as Crossplane 1.18.5 observed them.
{apiVersion: compose.openova.io/v1alpha1, kind: XSite, metadata: {creationTimestamp: '2026-12-20T02:55:57Z', finalizers: [
      composite.apiextensions.crossplane.io], generateName: shop-, generation: 5, labels: {crossplane.io/claim-name: shop,
      crossplane.io/claim-namespace: test-8dcd10e7, crossplane.io/composite: shop-4lnzm}, managedFields: [{apiVersion: compose.openova.io/v1alpha1,
        fieldsType: FieldsV1, fieldsV1: {'f:spec': {'f:resourceRefs': {}}}, manager: apiextensions.crossplane.io/composite,
        operation: Apply, time: '2026-12-20T02:56:01Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {
          'f:status': {'f:url': {}}}, manager: apiextensions.crossplane.io/composite, operation: Apply, subresource: status,
        time: '2026-12-20T02:56:01Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:metadata': {
            'f:finalizers': {.: {}, 'v:"composite.apiextensions.crossplane.io"': {}}, 'f:generateName': {}, 'f:labels': {
              .: {}, 'f:crossplane.io/claim-name': {}, 'f:crossplane.io/claim-namespace': {}, 'f:crossplane.io/composite': {}}},
          'f:spec': {.: {}, 'f:claimRef': {.: {}, 'f:apiVersion': {}, 'f:kind': {}, 'f:name': {}, 'f:namespace': {}}, 'f:command': {},
            'f:compositionRef': {.: {}, 'f:name': {}}, 'f:compositionRevisionRef': {.: {}, 'f:name': {}}, 'f:compositionUpdatePolicy': {},
            'f:deletionPolicy': {}, 'f:image': {}, 'f:size': {}, 'f:subdomain': {}, 'f:writeConnectionSecretToRef': {.: {},
              'f:name': {}, 'f:namespace': {}}}}, manager: crossplane, operation: Update, time: '2026-12-20T02:55:58Z'}, {
        apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:status': {.: {}, 'f:claimConditionTypes': {
              .: {}, 'v:"Accepted"': {}, 'v:"ResourcesReady"': {}}, 'f:conditions': {.: {}, 'k:{"type":"Accepted"}': {.: {},
                'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"Ready"}': {.: {}, 'f:lastTransitionTime': {},
                'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"ResourcesReady"}': {.: {}, 'f:lastTransitionTime': {},
                'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"Synced"}': {.: {}, 'f:lastTransitionTime': {},
                'f:reason': {}, 'f:status': {}, 'f:type': {}}}, 'f:connectionDetails': {.: {}, 'f:lastPublishedTime': {}}}},
        manager: crossplane, operation: Update, subresource: status, time: '2026-12-20T02:57:08Z'}], name: shop-4lnzm, resourceVersion: '1075',
    uid: f3c4be84-3806-42e6-9ae8-1710b0fe3e9d}, spec: {claimRef: {apiVersion: compose.openova.io/v1alpha1, kind: Site, name: shop,
      namespace: test-8dcd10e7}, command: [sh, -c, psql "$DATABASE_URL" -c "CREATE TABLE IF NOT EXISTS visits AS SELECT '$HOST'
        AS host" && sleep infinity], compositionRef: {name: site.compose.openova.io}, compositionRevisionRef: {name: site.compose.openova.io-45739bc},
    compositionUpdatePolicy: Automatic, deletionPolicy: Retain, image: 'registry.example/shop:1.0', resourceRefs: [{apiVersion: compose.openova.io/v1alpha1,
        kind: XDynadotPoolAllocation, name: test-8dcd10e7-shop-dns-d9f2c457cc91fd09}, {apiVersion: compose.openova.io/v1alpha1,
        kind: XPostgresDatabase, name: test-8dcd10e7-shop-db-1612f9b1d3748676}, {apiVersion: kubernetes.crossplane.io/v1alpha2,
        kind: Object, name: test-8dcd10e7-shop-app-ede01cc2faf4dc76}], size: s, subdomain: acme, writeConnectionSecretToRef: {
      name: f3c4be84-3806-42e6-9ae8-1710b0fe3e9d, namespace: crossplane-system}}, status: {claimConditionTypes: [Accepted,
      ResourcesReady], conditions: [{lastTransitionTime: '2026-12-20T02:55:59Z', reason: Valid, status: 'True', type: Accepted},
      {lastTransitionTime: '2026-12-20T02:57:08Z', reason: Available, status: 'True', type: ResourcesReady}, {lastTransitionTime: '2026-12-20T02:55:59Z',
        reason: ReconcileSuccess, status: 'True', type: Synced}, {lastTransitionTime: '2026-12-20T02:57:08Z', reason: Available,
        status: 'True', type: Ready}], connectionDetails: {lastPublishedTime: '2026-12-20T02:56:05Z'}, url: 'https://www.acme.pool.example'}}
--- {apiVersion: compose.openova.io/v1alpha1, kind: XPostgresDatabase, metadata: {annotations: {compose.openova.io/holds: data,
      crossplane.io/composition-resource-name: db}, creationTimestamp: '2026-12-20T02:55:59Z', finalizers: [composite.apiextensions.crossplane.io],
    generateName: shop-4lnzm-, generation: 3, labels: {app.kubernetes.io/component: db, app.kubernetes.io/instance: shop,
      app.kubernetes.io/managed-by: crossplane, app.kubernetes.io/name: site, crossplane.io/claim-name: shop, crossplane.io/claim-namespace: test-8dcd10e7,
      crossplane.io/composite: shop-4lnzm}, managedFields: [{apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1,
        fieldsV1: {'f:metadata': {'f:annotations': {'f:compose.openova.io/holds': {}, 'f:crossplane.io/composition-resource-name': {}},
            'f:generateName': {}, 'f:labels': {'f:app.kubernetes.io/component': {}, 'f:app.kubernetes.io/instance': {}, 'f:app.kubernetes.io/managed-by': {},
              'f:app.kubernetes.io/name': {}, 'f:crossplane.io/claim-name': {}, 'f:crossplane.io/claim-namespace': {}, 'f:crossplane.io/composite': {}},
            'f:ownerReferences': {'k:{"uid":"f3c4be84-3806-42e6-9ae8-1710b0fe3e9d"}': {}}}, 'f:spec': {'f:deletionPolicy': {},
            'f:tier': {}, 'f:writeConnectionSecretToRef': {'f:name': {}, 'f:namespace': {}}}}, manager: apiextensions.crossplane.io/composed/4c817988817b4682224e50d82409e1c7c6b574f7ab0f3746b4b394199486fba3,
        operation: Apply, time: '2026-12-20T02:55:59Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {
          'f:spec': {'f:resourceRefs': {}}}, manager: apiextensions.crossplane.io/composite, operation: Apply, time: '2026-12-20T02:56:00Z'},
      {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:status': {'f:certificateSecret': {}, 'f:cluster': {},
            'f:database': {}, 'f:host': {}, 'f:instances': {}, 'f:passwordSecret': {}, 'f:phase': {}, 'f:port': {}, 'f:sslMode': {},
            'f:storage': {}, 'f:username': {}, 'f:version': {}}}, manager: apiextensions.crossplane.io/composite, operation: Apply,
        subresource: status, time: '2026-12-20T02:56:51Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1,
        fieldsV1: {'f:metadata': {'f:finalizers': {.: {}, 'v:"composite.apiextensions.crossplane.io"': {}}}, 'f:spec': {'f:compositionRef': {
              .: {}, 'f:name': {}}, 'f:compositionRevisionRef': {.: {}, 'f:name': {}}}}, manager: crossplane, operation: Update,
        time: '2026-12-20T02:55:59Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:status': {
            'f:claimConditionTypes': {.: {}, 'v:"Accepted"': {}, 'v:"BackupsWorking"': {}, 'v:"DatabaseReady"': {}}, 'f:conditions': {
              .: {}, 'k:{"type":"Accepted"}': {.: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}},
              'k:{"type":"BackupsWorking"}': {.: {}, 'f:lastTransitionTime': {}, 'f:message': {}, 'f:reason': {}, 'f:status': {},
                'f:type': {}}, 'k:{"type":"DatabaseReady"}': {.: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {},
                'f:type': {}}, 'k:{"type":"Ready"}': {.: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}},
              'k:{"type":"Synced"}': {.: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}}, 'f:connectionDetails': {
              .: {}, 'f:lastPublishedTime': {}}}}, manager: crossplane, operation: Update, subresource: status, time: '2026-12-20T02:56:51Z'}],
    name: test-8dcd10e7-shop-db-1612f9b1d3748676, ownerReferences: [{apiVersion: compose.openova.io/v1alpha1, blockOwnerDeletion: true,
        controller: true, kind: XSite, name: shop-4lnzm, uid: f3c4be84-3806-42e6-9ae8-1710b0fe3e9d}], resourceVersion: '1046',
    uid: f1c47152-cede-4a31-a59d-cca82d5e5c17}, spec: {backend: cnpg, compositionRef: {name: postgres-database.compose.openova.io},
    compositionRevisionRef: {name: postgres-database.compose.openova.io-560219f}, compositionUpdatePolicy: Automatic, deletionPolicy: Retain,
    resourceRefs: [{apiVersion: kubernetes.crossplane.io/v1alpha2, kind: Object, name: test-8dcd10e7-test-8dcd10e7-shop-d-certificate-e2292a5f0578f3cf},
      {apiVersion: kubernetes.crossplane.io/v1alpha2, kind: Object, name: test-8dcd10e7-test-8dcd10e7-shop-d-credentials-5e91adeebc5f976f},
      {apiVersion: kubernetes.crossplane.io/v1alpha2, kind: Object, name: test-8dcd10e7-test-8dcd10e7-shop-db-16-cluster-51efd020190d1f97}],
    tier: small, writeConnectionSecretToRef: {name: shop-db, namespace: test-8dcd10e7}}, status: {certificateSecret: test-8dcd10e7-test-8dcd10e7-shop-d-certificate-e2292a5f0578f3cf,
    claimConditionTypes: [BackupsWorking, Accepted, DatabaseReady], cluster: test-8dcd10e7-shop-db-1612f9b1-dca464fa, conditions: [
      {lastTransitionTime: '2026-12-20T02:56:00Z', message: The platform's Settings name no backup storage, reason: NotConfigured,
        status: 'False', type: BackupsWorking}, {lastTransitionTime: '2026-12-20T02:56:00Z', reason: Valid, status: 'True',
        type: Accepted}, {lastTransitionTime: '2026-12-20T02:56:51Z', reason: Available, status: 'True', type: DatabaseReady},
      {lastTransitionTime: '2026-12-20T02:56:00Z', reason: ReconcileSuccess, status: 'True', type: Synced}, {lastTransitionTime: '2026-12-20T02:56:51Z',
        reason: Available, status: 'True', type: Ready}], connectionDetails: {lastPublishedTime: '2026-12-20T02:56:04Z'},
    database: app, host: test-8dcd10e7-shop-db-1612f9b1-dca464fa-rw.test-8dcd10e7.svc.cluster.local, instances: 1/1, passwordSecret: test-8dcd10e7-test-8dcd10e7-shop-d-credentials-5e91adeebc5f976f,
    phase: Cluster in healthy state, port: 5432, sslMode: require, storage: 10Gi, username: app, version: 17}}
--- {apiVersion: compose.openova.io/v1alpha1, kind: XDynadotPoolAllocation, metadata: {annotations: {compose.openova.io/holds: name,
      crossplane.io/composition-resource-name: dns}, creationTimestamp: '2026-12-20T02:55:59Z', finalizers: [composite.apiextensions.crossplane.io],
    generateName: shop-4lnzm-, generation: 4, labels: {app.kubernetes.io/component: dns, app.kubernetes.io/instance: shop,
      app.kubernetes.io/managed-by: crossplane, app.kubernetes.io/name: site, crossplane.io/claim-name: shop, crossplane.io/claim-namespace: test-8dcd10e7,
      crossplane.io/composite: shop-4lnzm}, managedFields: [{apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1,
        fieldsV1: {'f:metadata': {'f:annotations': {'f:compose.openova.io/holds': {}, 'f:crossplane.io/composition-resource-name': {}},
            'f:generateName': {}, 'f:labels': {'f:app.kubernetes.io/component': {}, 'f:app.kubernetes.io/instance': {}, 'f:app.kubernetes.io/managed-by': {},
              'f:app.kubernetes.io/name': {}, 'f:crossplane.io/claim-name': {}, 'f:crossplane.io/claim-namespace': {}, 'f:crossplane.io/composite': {}},
            'f:ownerReferences': {'k:{"uid":"f3c4be84-3806-42e6-9ae8-1710b0fe3e9d"}': {}}}, 'f:spec': {'f:deletionPolicy': {},
            'f:parameters': {'f:loadBalancerIP': {}, 'f:poolDomain': {}, 'f:sovereignFQDN': {}, 'f:subdomain': {}}}}, manager: apiextensions.crossplane.io/composed/4c817988817b4682224e50d82409e1c7c6b574f7ab0f3746b4b394199486fba3,
        operation: Apply, time: '2026-12-20T02:55:59Z'}, {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {
          'f:spec': {'f:resourceRefs': {}}}, manager: apiextensions.crossplane.io/composite, operation: Apply, time: '2026-12-20T02:55:59Z'},
      {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:status': {'f:fqdn': {}, 'f:hosts': {},
            'f:state': {}}}, manager: apiextensions.crossplane.io/composite, operation: Apply, subresource: status, time: '2026-12-20T02:56:01Z'},
      {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:metadata': {'f:finalizers': {.: {}, 'v:"composite.apiextensions.crossplane.io"': {}}},
          'f:spec': {'f:compositionRef': {.: {}, 'f:name': {}}, 'f:compositionRevisionRef': {.: {}, 'f:name': {}}, 'f:writeConnectionSecretToRef': {
              .: {}, 'f:name': {}, 'f:namespace': {}}}}, manager: crossplane, operation: Update, time: '2026-12-20T02:55:59Z'},
      {apiVersion: compose.openova.io/v1alpha1, fieldsType: FieldsV1, fieldsV1: {'f:status': {.: {}, 'f:claimConditionTypes': {
              .: {}, 'v:"Accepted"': {}, 'v:"DNSPublished"': {}}, 'f:conditions': {.: {}, 'k:{"type":"Accepted"}': {.: {},
                'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"DNSPublished"}': {
                .: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"Ready"}': {
                .: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"Synced"}': {
                .: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}}, 'f:connectionDetails': {
              .: {}, 'f:lastPublishedTime': {}}}}, manager: crossplane, operation: Update, subresource: status, time: '2026-12-20T02:56:01Z'}],
    name: test-8dcd10e7-shop-dns-d9f2c457cc91fd09, ownerReferences: [{apiVersion: compose.openova.io/v1alpha1, blockOwnerDeletion: true,
        controller: true, kind: XSite, name: shop-4lnzm, uid: f3c4be84-3806-42e6-9ae8-1710b0fe3e9d}], resourceVersion: '790',
    uid: 73e9aa1f-7cd7-425d-9917-f571de3c1b8d}, spec: {compositionRef: {name: dynadot-pool-allocation.compose.openova.io},
    compositionRevisionRef: {name: dynadot-pool-allocation.compose.openova.io-8cd4418}, compositionUpdatePolicy: Automatic,
    deletionPolicy: Retain, parameters: {createdBy: crossplane, loadBalancerIP: 192.0.2.10, poolDomain: pool.example, sovereignFQDN: acme.pool.example,
      subdomain: acme}, resourceRefs: [{apiVersion: dynadot.openova.io/v1alpha1, kind: PoolAllocation, name: test-8dcd10e7-shop-dns-d9f2c457cc91-allocation-97bd742234a0fd20}],
    writeConnectionSecretToRef: {name: 73e9aa1f-7cd7-425d-9917-f571de3c1b8d, namespace: crossplane-system}}, status: {claimConditionTypes: [
      Accepted, DNSPublished], conditions: [{lastTransitionTime: '2026-12-20T02:55:59Z', reason: Valid, status: 'True', type: Accepted},
      {lastTransitionTime: '2026-12-20T02:56:01Z', reason: Available, status: 'True', type: DNSPublished}, {lastTransitionTime: '2026-12-20T02:55:59Z',
        reason: ReconcileSuccess, status: 'True', type: Synced}, {lastTransitionTime: '2026-12-20T02:56:01Z', reason: Available,
        status: 'True', type: Ready}], connectionDetails: {lastPublishedTime: '2026-12-20T02:56:01Z'}, fqdn: acme.pool.example,
    hosts: ['*.acme.pool.example', console.acme.pool.example, gitea.acme.pool.example, harbor.acme.pool.example, admin.acme.pool.example,
      api.acme.pool.example], state: active}}
--- {apiVersion: kubernetes.crossplane.io/v1alpha2, kind: Object, metadata: {annotations: {crossplane.io/composition-resource-name: app,
      crossplane.io/external-create-pending: '2026-12-20T02:56:02Z', crossplane.io/external-create-succeeded: '2026-12-20T02:56:02Z',
      crossplane.io/external-name: test-8dcd10e7-shop-app-ede01cc2faf4dc76}, creationTimestamp: '2026-12-20T02:56:01Z', finalizers: [
      finalizer.managedresource.crossplane.io], generateName: shop-4lnzm-, generation: 2, labels: {app.kubernetes.io/component: app,
      app.kubernetes.io/instance: shop, app.kubernetes.io/managed-by: crossplane, app.kubernetes.io/name: site, crossplane.io/claim-name: shop,
      crossplane.io/claim-namespace: test-8dcd10e7, crossplane.io/composite: shop-4lnzm}, managedFields: [{apiVersion: kubernetes.crossplane.io/v1alpha2,
        fieldsType: FieldsV1, fieldsV1: {'f:metadata': {'f:annotations': {'f:crossplane.io/composition-resource-name': {}},
            'f:generateName': {}, 'f:labels': {'f:app.kubernetes.io/component': {}, 'f:app.kubernetes.io/instance': {}, 'f:app.kubernetes.io/managed-by': {},
              'f:app.kubernetes.io/name': {}, 'f:crossplane.io/claim-name': {}, 'f:crossplane.io/claim-namespace': {}, 'f:crossplane.io/composite': {}},
            'f:ownerReferences': {'k:{"uid":"f3c4be84-3806-42e6-9ae8-1710b0fe3e9d"}': {}}}, 'f:spec': {'f:forProvider': {
              'f:manifest': {'f:apiVersion': {}, 'f:kind': {}, 'f:metadata': {'f:name': {}, 'f:namespace': {}}, 'f:spec': {
                  .: {}, 'f:selector': {.: {}, 'f:matchLabels': {.: {}, 'f:site': {}}}, 'f:template': {.: {}, 'f:metadata': {
                      .: {}, 'f:labels': {.: {}, 'f:site': {}}}, 'f:spec': {.: {}, 'f:containers': {}}}}}}, 'f:providerConfigRef': {
              'f:name': {}}, 'f:watch': {}}}, manager: apiextensions.crossplane.io/composed/4c817988817b4682224e50d82409e1c7c6b574f7ab0f3746b4b394199486fba3,
        operation: Apply, time: '2026-12-20T02:56:01Z'}, {apiVersion: kubernetes.crossplane.io/v1alpha2, fieldsType: FieldsV1,
        fieldsV1: {'f:metadata': {'f:annotations': {'f:crossplane.io/external-create-pending': {}, 'f:crossplane.io/external-create-succeeded': {},
              'f:crossplane.io/external-name': {}}, 'f:finalizers': {.: {}, 'v:"finalizer.managedresource.crossplane.io"': {}}},
          'f:spec': {'f:readiness': {.: {}, 'f:policy': {}}}}, manager: crossplane-kubernetes-provider, operation: Update,
        time: '2026-12-20T02:56:02Z'}, {apiVersion: kubernetes.crossplane.io/v1alpha2, fieldsType: FieldsV1, fieldsV1: {'f:status': {
            .: {}, 'f:atProvider': {.: {}, 'f:manifest': {.: {}, 'f:apiVersion': {}, 'f:kind': {}, 'f:metadata': {.: {}, 'f:annotations': {
                    .: {}, 'f:deployment.kubernetes.io/revision': {}}, 'f:creationTimestamp': {}, 'f:generation': {}, 'f:managedFields': {},
                  'f:name': {}, 'f:namespace': {}, 'f:resourceVersion': {}, 'f:uid': {}}, 'f:spec': {.: {}, 'f:progressDeadlineSeconds': {},
                  'f:replicas': {}, 'f:revisionHistoryLimit': {}, 'f:selector': {.: {}, 'f:matchLabels': {.: {}, 'f:site': {}}},
                  'f:strategy': {.: {}, 'f:rollingUpdate': {.: {}, 'f:maxSurge': {}, 'f:maxUnavailable': {}}, 'f:type': {}},
                  'f:template': {.: {}, 'f:metadata': {.: {}, 'f:creationTimestamp': {}, 'f:labels': {.: {}, 'f:site': {}}},
                    'f:spec': {.: {}, 'f:containers': {}, 'f:dnsPolicy': {}, 'f:restartPolicy': {}, 'f:schedulerName': {},
                      'f:securityContext': {}, 'f:terminationGracePeriodSeconds': {}}}}, 'f:status': {.: {}, 'f:availableReplicas': {},
                  'f:conditions': {}, 'f:observedGeneration': {}, 'f:readyReplicas': {}, 'f:replicas': {}, 'f:updatedReplicas': {}}}},
            'f:conditions': {.: {}, 'k:{"type":"Ready"}': {.: {}, 'f:lastTransitionTime': {}, 'f:reason': {}, 'f:status': {},
                'f:type': {}}, 'k:{"type":"Synced"}': {.: {}, 'f:lastTransitionTime': {}, 'f:observedGeneration': {}, 'f:reason': {},
                'f:status': {}, 'f:type': {}}}}}, manager: crossplane-kubernetes-provider, operation: Update, subresource: status,
        time: '2026-12-20T02:56:37Z'}], name: test-8dcd10e7-shop-app-ede01cc2faf4dc76, ownerReferences: [{apiVersion: compose.openova.io/v1alpha1,
        blockOwnerDeletion: true, controller: true, kind: XSite, name: shop-4lnzm, uid: f3c4be84-3806-42e6-9ae8-1710b0fe3e9d}],
    resourceVersion: '1016', uid: ac21321c-f630-41a0-a79c-eb3195d66b02}, spec: {deletionPolicy: Delete, forProvider: {manifest: {
        apiVersion: apps/v1, kind: Deployment, metadata: {name: shop-site, namespace: test-8dcd10e7}, spec: {selector: {matchLabels: {
              site: shop}}, template: {metadata: {labels: {site: shop}}, spec: {containers: [{command: [sh, -c, psql "$DATABASE_URL"
                      -c "CREATE TABLE IF NOT EXISTS visits AS SELECT '$HOST' AS host" && sleep infinity], env: [{name: HOST,
                      value: www.acme.pool.example}, {name: DATABASE_URL, valueFrom: {secretKeyRef: {key: url, name: shop-db}}}],
                  image: 'registry.example/shop:1.0', name: app}]}}}}}, managementPolicies: ['*'], providerConfigRef: {name: default},
    readiness: {policy: SuccessfulCreate}, watch: true}, status: {atProvider: {manifest: {apiVersion: apps/v1, kind: Deployment,
        metadata: {annotations: {deployment.kubernetes.io/revision: '1'}, creationTimestamp: '2026-12-20T02:56:02Z', generation: 1,
          managedFields: [{apiVersion: apps/v1, fieldsType: FieldsV1, fieldsV1: {'f:spec': {'f:selector': {}, 'f:template': {
                    'f:metadata': {'f:labels': {'f:site': {}}}, 'f:spec': {'f:containers': {'k:{"name":"app"}': {.: {}, 'f:command': {},
                          'f:env': {'k:{"name":"DATABASE_URL"}': {.: {}, 'f:name': {}, 'f:valueFrom': {'f:secretKeyRef': {}}},
                            'k:{"name":"HOST"}': {.: {}, 'f:name': {}, 'f:value': {}}}, 'f:image': {}, 'f:name': {}}}}}}},
              manager: provider-kubernetes/test-8dcd10e7-shop-app-ede01cc2faf4dc76, operation: Apply, time: '2026-12-20T02:56:02Z'},
            {apiVersion: apps/v1, fieldsType: FieldsV1, fieldsV1: {'f:metadata': {'f:annotations': {.: {}, 'f:deployment.kubernetes.io/revision': {}}},
                'f:status': {'f:availableReplicas': {}, 'f:conditions': {.: {}, 'k:{"type":"Available"}': {.: {}, 'f:lastTransitionTime': {},
                      'f:lastUpdateTime': {}, 'f:message': {}, 'f:reason': {}, 'f:status': {}, 'f:type': {}}, 'k:{"type":"Progressing"}': {
                      .: {}, 'f:lastTransitionTime': {}, 'f:lastUpdateTime': {}, 'f:message': {}, 'f:reason': {}, 'f:status': {},
                      'f:type': {}}}, 'f:observedGeneration': {}, 'f:readyReplicas': {}, 'f:replicas': {}, 'f:updatedReplicas': {}}},
              manager: kube-controller-manager, operation: Update, subresource: status, time: '2026-12-20T02:56:37Z'}], name: shop-site,
          namespace: test-8dcd10e7, resourceVersion: '1015', uid: c581c383-25d4-44ba-936c-be964ff04386}, spec: {progressDeadlineSeconds: 600,
          replicas: 1, revisionHistoryLimit: 10, selector: {matchLabels: {site: shop}}, strategy: {rollingUpdate: {maxSurge: 25%,
              maxUnavailable: 25%}, type: RollingUpdate}, template: {metadata: {creationTimestamp: null, labels: {site: shop}},
            spec: {containers: [{command: [sh, -c, psql "$DATABASE_URL" -c "CREATE TABLE IF NOT EXISTS visits AS SELECT '$HOST'
                      AS host" && sleep infinity], env: [{name: HOST, value: www.acme.pool.example}, {name: DATABASE_URL,
                      valueFrom: {secretKeyRef: {key: url, name: shop-db}}}], image: 'registry.example/shop:1.0', imagePullPolicy: IfNotPresent,
                  name: app, resources: {}, terminationMessagePath: /dev/termination-log, terminationMessagePolicy: File}],
              dnsPolicy: ClusterFirst, restartPolicy: Always, schedulerName: default-scheduler, securityContext: {}, terminationGracePeriodSeconds: 30}}},
        status: {availableReplicas: 1, conditions: [{lastTransitionTime: '2026-12-20T02:56:02Z', lastUpdateTime: '2026-12-20T02:56:06Z',
              message: ReplicaSet "shop-site-58f44cbcb6" has successfully progressed., reason: NewReplicaSetAvailable, status: 'True',
              type: Progressing}, {lastTransitionTime: '2026-12-20T02:56:37Z', lastUpdateTime: '2026-12-20T02:56:37Z', message: Deployment
                has minimum availability., reason: MinimumReplicasAvailable, status: 'True', type: Available}], observedGeneration: 1,
          readyReplicas: 1, replicas: 1, updatedReplicas: 1}}}, conditions: [{lastTransitionTime: '2026-12-20T02:56:03Z',
        reason: Available, status: 'True', type: Ready}, {lastTransitionTime: '2026-12-20T02:56:02Z', observedGeneration: 2,
        reason: ReconcileSuccess, status: 'True', type: Synced}]}}
