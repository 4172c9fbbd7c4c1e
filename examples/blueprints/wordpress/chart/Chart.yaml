apiVersion: v2
name: bp-wordpress
version: 1.0.0
type: application
# The templates are the whole application.
annotations:
  catalyst.openova.io/no-upstream: "true"
