# What CloudNativePG adds to a Cluster of three instances: defaults and a status. Written from its CRD, not recorded.
spec:
  enableSuperuserAccess: false
  failoverDelay: 0
  logLevel: info
  maxSyncReplicas: 0
  minSyncReplicas: 0
  postgresGID: 26
  postgresUID: 26
  primaryUpdateMethod: restart
  primaryUpdateStrategy: unsupervised
  smartShutdownTimeout: 180
  startDelay: 3600
  stopDelay: 1800
  switchoverDelay: 3600
  bootstrap:
    initdb: {encoding: UTF8, localeCType: C, localeCollate: C}
  monitoring:
    customQueriesConfigMap: [{key: queries, name: cnpg-default-monitoring}]
    disableDefaultQueries: false
    enablePodMonitor: false
  postgresql:
    syncReplicaElectionConstraint: {enabled: false}
    parameters:
      archive_mode: "on"
      archive_timeout: 5min
      dynamic_shared_memory_type: posix
      full_page_writes: "on"
      log_destination: csvlog
      log_directory: /controller/log
      log_filename: postgres
      log_rotation_age: "0"
      log_rotation_size: "0"
      log_truncate_on_rotation: "false"
      logging_collector: "on"
      max_parallel_workers: "32"
      max_replication_slots: "32"
      max_worker_processes: "32"
      shared_memory_type: mmap
      shared_preload_libraries: ""
      ssl_max_protocol_version: TLSv1.3
      ssl_min_protocol_version: TLSv1.3
      wal_keep_size: 512MB
      wal_level: logical
      wal_log_hints: "on"
      wal_receiver_timeout: 5s
      wal_sender_timeout: 5s
  probes:
    liveness:
      isolationCheck: {connectionTimeout: 1000, enabled: true, requestTimeout: 1000}
  replicationSlots:
    highAvailability: {enabled: true, slotPrefix: _cnpg_}
    synchronizeReplicas: {enabled: true}
    updateInterval: 30
  storage: {resizeInUseVolumes: true}
status:
  phase: Cluster in healthy state
  instances: 3
  readyInstances: 3
  latestGeneratedNode: 3
  pvcCount: 3
  timelineID: 1
  systemID: "7500000000000000001"
  image: ghcr.io/cloudnative-pg/postgresql:17-standard-trixie
  pgDataImageInfo: {image: "ghcr.io/cloudnative-pg/postgresql:17-standard-trixie", majorVersion: 17}
  currentPrimary: orders-6f21603e-1
  currentPrimaryTimestamp: "2026-05-01T10:01:00.000000Z"
  targetPrimary: orders-6f21603e-1
  targetPrimaryTimestamp: "2026-05-01T10:00:10.000000Z"
  readService: orders-6f21603e-r
  writeService: orders-6f21603e-rw
  healthyPVC: [orders-6f21603e-1, orders-6f21603e-2, orders-6f21603e-3]
  instanceNames: [orders-6f21603e-1, orders-6f21603e-2, orders-6f21603e-3]
  instancesStatus:
    healthy: [orders-6f21603e-1, orders-6f21603e-2, orders-6f21603e-3]
  instancesReportedState:
    orders-6f21603e-1: {ip: 192.0.2.21, isPrimary: true, timeLineID: 1}
    orders-6f21603e-2: {ip: 192.0.2.22, isPrimary: false, timeLineID: 1}
    orders-6f21603e-3: {ip: 192.0.2.23, isPrimary: false, timeLineID: 1}
  topology:
    instances: {orders-6f21603e-1: {}, orders-6f21603e-2: {}, orders-6f21603e-3: {}}
    nodesUsed: 3
    successfullyExtracted: true
  availableArchitectures:
    - {goArch: amd64, hash: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa}
    - {goArch: arm64, hash: bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb}
  cloudNativePGCommitHash: ccccccccc
  cloudNativePGOperatorHash: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa
  certificates:
    clientCASecret: orders-6f21603e-ca
    replicationTLSSecret: orders-6f21603e-replication
    serverCASecret: orders-6f21603e-ca
    serverTLSSecret: orders-6f21603e-server
    expirations:
      orders-6f21603e-ca: 2026-07-30 09:55:00 +0000 UTC
      orders-6f21603e-replication: 2026-07-30 09:55:00 +0000 UTC
      orders-6f21603e-server: 2026-07-30 09:55:00 +0000 UTC
    serverAltDNSNames:
      - orders-6f21603e-rw
      - orders-6f21603e-rw.shop
      - orders-6f21603e-rw.shop.svc
      - orders-6f21603e-rw.shop.svc.cluster.local
      - orders-6f21603e-r
      - orders-6f21603e-r.shop
      - orders-6f21603e-r.shop.svc
      - orders-6f21603e-r.shop.svc.cluster.local
      - orders-6f21603e-ro
      - orders-6f21603e-ro.shop
      - orders-6f21603e-ro.shop.svc
      - orders-6f21603e-ro.shop.svc.cluster.local
  configMapResourceVersion:
    metrics: {cnpg-default-monitoring: "4100"}
  secretsResourceVersion:
    applicationSecretVersion: "4101"
    clientCaSecretVersion: "4102"
    replicationSecretVersion: "4103"
    serverCaSecretVersion: "4102"
    serverSecretVersion: "4104"
  managedRolesStatus: {}
  switchReplicaClusterStatus: {}
  poolerIntegrations:
    pgBouncerIntegration: {secrets: [orders-6f21603e-pooler]}
  pluginStatus:
    - name: barman-cloud.cloudnative-pg.io
      version: 0.7.0
      capabilities: [TYPE_RECONCILER_HOOKS, TYPE_LIFECYCLE_SERVICE]
  conditions:
    - type: ConsistentSystemID
      status: "True"
      reason: Unique
      message: Every instance reports the same system ID
      lastTransitionTime: "2026-05-01T10:01:00Z"
    - type: Ready
      status: "True"
      reason: ClusterIsReady
      message: Cluster is Ready
      lastTransitionTime: "2026-05-01T10:03:00Z"
    - type: ContinuousArchiving
      status: "True"
      reason: ContinuousArchivingSuccess
      message: Continuous archiving is working
      lastTransitionTime: "2026-05-01T10:01:00Z"
    - type: LastBackupSucceeded
      status: "True"
      reason: LastBackupSucceeded
      message: Backup was successful
      lastTransitionTime: "2026-05-01T10:05:00Z"
