{{- if .Values.networkPolicy.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "carryover.metadata" (list . "silo") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "carryover.selector" (list . "silo") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: 11111}]
      from:
        {{- include "carryover.peer" (list . "silo") | nindent 8 }}
    - ports: [{port: 30000}]
      from:
        {{- include "carryover.peer" (list . "gateway") | nindent 8 }}
    {{- if or .Values.networkPolicy.metricsFrom .Values.serviceMonitor.enabled }}
    - ports: [{port: 8080}]
      from:
        {{- .Values.networkPolicy.metricsFrom | default (list (dict "namespaceSelector" dict)) | toYaml | nindent 8 }}
    {{- end }}
{{- end }}
