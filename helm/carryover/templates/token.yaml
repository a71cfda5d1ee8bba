{{- if not .Values.token.existingSecret -}}
apiVersion: v1
kind: Secret
metadata:
  {{- include "carryover.metadata" (list . "token") | nindent 2 }}
data:
  {{ .Values.token.key | quote }}: {{ include "carryover.keptSecret" (list . "token" .Values.token.key) }}
{{- end }}
