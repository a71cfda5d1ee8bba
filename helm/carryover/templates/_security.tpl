{{/* Takes the id of the image's user. Service links are off because they would add CARRYOVER_* variables. */}}
{{- define "carryover.podSecurity" -}}
enableServiceLinks: false
automountServiceAccountToken: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ . }}
  runAsGroup: {{ . }}
  fsGroup: {{ . }}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}
{{- end }}

{{- define "carryover.containerSecurity" -}}
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes (list $ COMPONENT KEY). The value already in the cluster, else a new one; base64 either way. */}}
{{- define "carryover.keptSecret" -}}
{{- $root := first . -}}
{{- $found := lookup "v1" "Secret" $root.Release.Namespace (printf "%s-%s" (include "carryover.name" $root) (index . 1)) -}}
{{- dig "data" (last .) (randAlphaNum 40 | b64enc) $found | quote -}}
{{- end }}

{{/* Takes (list VARIABLE SECRET KEY). */}}
{{- define "carryover.secretEnv" -}}
- name: {{ first . }}
  valueFrom:
    secretKeyRef: {name: {{ index . 1 | quote }}, key: {{ last . | quote }}}
{{- end }}

{{/* Takes (list $ COMPONENT): its pods, as a peer in a NetworkPolicy. */}}
{{- define "carryover.peer" -}}
- podSelector:
    matchLabels:
      {{- include "carryover.selector" . | nindent 6 }}
{{- end }}
