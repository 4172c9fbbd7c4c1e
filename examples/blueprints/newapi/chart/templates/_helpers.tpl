{{- define "bp-newapi.selector" -}}
app.kubernetes.io/name: newapi
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "bp-newapi.labels" -}}
{{ include "bp-newapi.selector" . }}
app.kubernetes.io/version: {{ .Chart.Version | replace "+" "_" | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}
