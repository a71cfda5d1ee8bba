{{- if and .Values.networkPolicy.enabled (not .Values.redis.existingSecret) -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "carryover.metadata" (list . "redis") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "carryover.selector" (list . "redis") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 6379}]
      from:
        {{- include "carryover.peer" (list . "silo") | nindent 8 }}
        {{- include "carryover.peer" (list . "gateway") | nindent 8 }}
{{- end }}
