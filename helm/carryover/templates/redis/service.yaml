{{- if not .Values.redis.existingSecret -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "carryover.metadata" (list . "redis") | nindent 2 }}
spec:
  selector:
    {{- include "carryover.selector" (list . "redis") | nindent 4 }}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
{{- end }}
