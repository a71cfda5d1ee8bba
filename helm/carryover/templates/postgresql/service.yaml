{{- if not .Values.postgresql.existingSecret -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "carryover.metadata" (list . "postgresql") | nindent 2 }}
spec:
  selector:
    {{- include "carryover.selector" (list . "postgresql") | nindent 4 }}
  ports:
    - {name: postgresql, port: 5432, targetPort: postgresql}
{{- end }}
