apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name | quote }}
  labels:
    {{- include "bp-newapi.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  selector:
    matchLabels:
      {{- include "bp-newapi.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "bp-newapi.labels" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      containers:
        - name: server
          image: {{ .Values.image | quote }}
          ports:
            - {name: http, containerPort: 3000}
          env:
            # Not optional: without it, NewAPI falls back to a SQLite file that is lost with the pod.
            - name: SQL_DSN
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.dependencies.db.connectionSecret | quote }}
                  key: SQL_DSN
            - name: SESSION_SECRET
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.sessionSecretName | quote }}
                  key: SESSION_SECRET
          readinessProbe:
            tcpSocket: {port: http}
