{{- if not .Values.postgresql.existingSecret -}}
apiVersion: v1
kind: Secret
metadata:
  {{- include "carryover.metadata" (list . "postgresql") | nindent 2 }}
  annotations:
    # The volume outlives an uninstall, and is of no use without its password.
    helm.sh/resource-policy: keep
data:
  password: {{ include "carryover.keptSecret" (list . "postgresql" "password") }}
{{- end }}
