{{/* The environment of silos and gateways. Order matters: $(NAME) expands only what stands above it. */}}
{{- define "carryover.env" -}}
{{- $name := include "carryover.name" . -}}
- name: POD_IP
  valueFrom:
    fieldRef: {fieldPath: status.podIP}
{{ include "carryover.secretEnv" (list "CARRYOVER_TOKEN" (include "carryover.tokenSecret" .) .Values.token.key) }}
{{- if .Values.postgresql.existingSecret }}
{{ include "carryover.secretEnv" (list "CARRYOVER_DATABASE" .Values.postgresql.existingSecret .Values.postgresql.key) }}
{{- else }}
{{ include "carryover.secretEnv" (list "POSTGRES_PASSWORD" (print $name "-postgresql") "password") }}
- name: CARRYOVER_DATABASE
  value: Host={{ $name }}-postgresql;Port=5432;Database=carryover;Username=carryover;Password=$(POSTGRES_PASSWORD)
{{- end }}
{{- if .Values.redis.existingSecret }}
{{ include "carryover.secretEnv" (list "CARRYOVER_REDIS" .Values.redis.existingSecret .Values.redis.key) }}
{{- else }}
{{ include "carryover.secretEnv" (list "REDIS_PASSWORD" (print $name "-redis") "password") }}
- name: CARRYOVER_REDIS
  value: {{ $name }}-redis:6379,password=$(REDIS_PASSWORD)
{{- end }}
{{- if .Values.otlp.endpoint }}
- name: OTEL_EXPORTER_OTLP_ENDPOINT
  value: {{ .Values.otlp.endpoint | quote }}
- name: OTEL_EXPORTER_OTLP_PROTOCOL
  value: {{ .Values.otlp.protocol }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}
