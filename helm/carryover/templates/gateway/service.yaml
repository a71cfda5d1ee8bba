apiVersion: v1
kind: Service
metadata:
  {{- include "carryover.metadata" (list . "gateway") | nindent 2 }}
spec:
  type: {{ .Values.gateway.service.type }}
  selector:
    {{- include "carryover.selector" (list . "gateway") | nindent 4 }}
  ports:
    - {name: http, port: {{ .Values.gateway.service.port }}, targetPort: http}
