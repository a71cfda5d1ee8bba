{{- if .Values.networkPolicy.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "carryover.metadata" (list . "gateway") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "carryover.selector" (list . "gateway") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 8080}]
      {{- if .Values.networkPolicy.gatewayFrom }}
      from:
        {{- include "carryover.peer" (list . "test") | nindent 8 }}
        {{- concat .Values.networkPolicy.gatewayFrom .Values.networkPolicy.metricsFrom | toYaml | nindent 8 }}
      {{- end }}
{{- end }}
