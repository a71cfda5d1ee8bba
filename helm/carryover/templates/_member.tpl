{{/* What silos and gateways have in common. Each takes (list $ COMPONENT). */}}

{{- define "carryover.memberDeployment" -}}
{{- $own := get (first .).Values (last .) -}}
{{- if not $own.autoscaling.enabled -}}
replicas: {{ $own.replicas }}
{{ end -}}
strategy:
  type: RollingUpdate
  rollingUpdate: {maxSurge: 25%, maxUnavailable: 0}
selector:
  matchLabels:
    {{- include "carryover.selector" . | nindent 4 }}
{{- end }}

{{- define "carryover.memberPodMetadata" -}}
labels:
  {{- include "carryover.labels" . | nindent 2 }}
{{- with (get (first .).Values (last .)).podAnnotations }}
annotations:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}

{{- define "carryover.memberPod" -}}
{{- $values := (first .).Values -}}
{{- $own := get $values (last .) -}}
{{ include "carryover.podSecurity" 1654 }}
{{- range $field, $value := merge (pick $own "nodeSelector" "tolerations" "affinity") (pick $values "imagePullSecrets") }}
{{- if $value }}
{{ $field }}:
  {{- toYaml $value | nindent 2 }}
{{- end }}
{{- end }}
topologySpreadConstraints:
  - topologyKey: kubernetes.io/hostname
    maxSkew: 1
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "carryover.selector" . | nindent 8 }}
volumes:
  - name: tmp
    emptyDir: {sizeLimit: {{ $own.tmpSize }}}
  {{- with $values.tls.existingSecret }}
  - name: tls
    secret: {secretName: {{ quote . }}, defaultMode: 288} # 0440
  {{- end }}
{{- end }}

{{- define "carryover.memberArgs" -}}
- {{ last . }}
- --listen=http://0.0.0.0:8080
- --cluster={{ include "carryover.name" (first .) }}
{{- if (first .).Values.tls.existingSecret }}
- --tls-cert=/etc/carryover/tls/tls.crt
- --tls-key=/etc/carryover/tls/tls.key
- --tls-ca=/etc/carryover/tls/ca.crt
{{- end }}
{{- end }}

{{- define "carryover.memberContainer" -}}
{{- $root := first . -}}
image: {{ include "carryover.image" $root | quote }}
imagePullPolicy: {{ $root.Values.image.pullPolicy }}
{{ include "carryover.containerSecurity" . }}
env:
  {{- include "carryover.env" $root | nindent 2 }}
resources:
  {{- toYaml (get $root.Values (last .)).resources | nindent 2 }}
# A member serves nothing until it has reached PostgreSQL and migrated the schema.
startupProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 2
  timeoutSeconds: 2
  failureThreshold: 150
livenessProbe:
  httpGet: {path: /health/live, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 3
readinessProbe:
  httpGet: {path: /health/ready, port: http}
  periodSeconds: 5
  timeoutSeconds: 5
  failureThreshold: 2
volumeMounts:
  - {name: tmp, mountPath: /tmp}
  {{- if $root.Values.tls.existingSecret }}
  - {name: tls, mountPath: /etc/carryover/tls, readOnly: true}
  {{- end }}
{{- end }}
