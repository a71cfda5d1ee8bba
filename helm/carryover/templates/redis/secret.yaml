{{- if not .Values.redis.existingSecret -}}
apiVersion: v1
kind: Secret
metadata:
  {{- include "carryover.metadata" (list . "redis") | nindent 2 }}
data:
  password: {{ include "carryover.keptSecret" (list . "redis" "password") }}
{{- end }}
