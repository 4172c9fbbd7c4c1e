apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: crossplane-fn
  namespace: crossplane-system
  labels:
    app.kubernetes.io/name: crossplane-fn
    app.kubernetes.io/part-of: crossplane-fn
spec:
  selector:
    matchLabels:
      app.kubernetes.io/part-of: crossplane-fn
  jobLabel: app.kubernetes.io/name
  podMetricsEndpoints:
    # The port that Crossplane gives the function and the provider.
    - port: metrics
    # The pool API's only port.
    - port: http
