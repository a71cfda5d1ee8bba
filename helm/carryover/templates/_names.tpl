{{/* Short enough that a StatefulSet's revision label, which adds to it twice, stays within 63 characters. */}}
{{- define "carryover.name" -}}
{{- $name := contains "carryover" .Release.Name | ternary .Release.Name (printf "%s-carryover" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 40 | trimSuffix "-" -}}
{{- end }}

{{- define "carryover.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{- define "carryover.tokenSecret" -}}
{{ .Values.token.existingSecret | default (printf "%s-token" (include "carryover.name" .)) }}
{{- end }}

{{/* This and the next two take (list $ COMPONENT). */}}
{{- define "carryover.selector" -}}
app.kubernetes.io/name: carryover
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "carryover.labels" -}}
{{- $root := first . -}}
{{ include "carryover.selector" . }}
app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $root.Release.Service }}
helm.sh/chart: {{ $root.Chart.Name }}-{{ $root.Chart.Version | replace "+" "_" }}
{{- end }}

{{- define "carryover.metadata" -}}
name: {{ include "carryover.name" (first .) }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "carryover.labels" . | nindent 2 }}
{{- end }}
