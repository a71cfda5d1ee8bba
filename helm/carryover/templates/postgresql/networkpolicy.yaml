{{- if and .Values.networkPolicy.enabled (not .Values.postgresql.existingSecret) -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "carryover.metadata" (list . "postgresql") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "carryover.selector" (list . "postgresql") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 5432}]
      from:
        {{- include "carryover.peer" (list . "silo") | nindent 8 }}
        {{- include "carryover.peer" (list . "gateway") | nindent 8 }}
{{- end }}
