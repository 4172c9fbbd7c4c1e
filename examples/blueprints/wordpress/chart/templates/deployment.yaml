apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name | quote }}
  labels:
    {{- include "bp-wordpress.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  selector:
    matchLabels:
      {{- include "bp-wordpress.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "bp-wordpress.labels" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      containers:
        - name: server
          image: {{ .Values.image | quote }}
          ports:
            - {name: http, containerPort: 8080}
          env:
            - name: SITE_URL
              value: {{ printf "https://%s" .Values.domain | quote }}
            - name: ADMIN_EMAIL
              value: {{ .Values.adminEmail | quote }}
            - name: DATABASE_URL
              valueFrom:
                secretKeyRef:
                  name: {{ .Values.dependencies.db.connectionSecret | quote }}
                  key: url
          livenessProbe:
            httpGet: {path: /healthz, port: http}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
