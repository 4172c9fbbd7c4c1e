# docs/reference/monitoring.md says what to do about each alert.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: crossplane-fn
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: crossplane-fn
    app.kubernetes.io/part-of: crossplane-fn
spec:
  groups:
    - name: crossplane-fn
      rules:
        - alert: ComposeFunctionDown
          expr: absent(up{job="function-compose"} == 1)
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: No replica of function-compose answers, so no claim is being reconciled.
        - alert: ComposeFunctionErrors
          expr: sum(rate(function_run_duration_seconds_count{job="function-compose", outcome="error"}[10m])) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: function-compose keeps failing to answer some calls.
        - alert: DynadotProviderDown
          expr: absent(up{job="provider-dynadot"} == 1)
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: provider-dynadot does not answer, so claims get no new or changed names.
        - alert: PoolAllocationsNotSynced
          expr: >-
            sum(crossplane_managed_resource_exists{job="provider-dynadot"})
            > sum(crossplane_managed_resource_synced{job="provider-dynadot"})
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: Some PoolAllocations have been failing or paused for half an hour.
        - alert: PoolZoneAlmostFull
          expr: min by (pool) (pool_zone_room) < 3
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.pool }} has room for {{ $value }} more names."
        - alert: PoolDnsChangeStuck
          expr: max by (pool) (pool_dns_oldest_pending_seconds) > 600
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: "A change to {{ $labels.pool }} has waited {{ $value | humanizeDuration }} to reach DNS."
        - alert: PoolZoneLockStalled
          expr: sum by (pool) (increase(pool_zone_lock_stalls_total[10m])) > 0
          labels: {severity: warning}
          annotations:
            summary: "A process has stalled while it held the lock of {{ $labels.pool }}."
        - alert: PoolDnsCallsFailing
          expr: >-
            sum by (pool) (rate(pool_dns_calls_total{outcome!="Success"}[10m]))
            > sum by (pool) (rate(pool_dns_calls_total[10m])) / 2
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "Most calls to the DNS host of {{ $labels.pool }} fail."
