apiVersion: v1
kind: Pod
metadata:
  {{- include "carryover.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  activeDeadlineSeconds: 300
  {{- include "carryover.podSecurity" 1654 | nindent 2 }}
  {{- with .Values.imagePullSecrets }}
  imagePullSecrets: {{ toJson . }}
  {{- end }}
  initContainers:
    - name: sample
      args: [init, /tmp/sample]
      {{- include "carryover.testContainer" . | nindent 6 }}
  containers:
    - name: plan
      args: [plan, --config=/tmp/sample/plan.yaml, --out=/tmp/out]
      env:
        - name: CARRYOVER_SERVER
          value: http://{{ include "carryover.name" . }}-gateway:{{ .Values.gateway.service.port }}
        {{- include "carryover.secretEnv" (list "CARRYOVER_TOKEN" (include "carryover.tokenSecret" .) .Values.token.key) | nindent 8 }}
      {{- include "carryover.testContainer" . | nindent 6 }}
  volumes:
    - {name: tmp, emptyDir: {}}

{{- define "carryover.testContainer" -}}
image: {{ include "carryover.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{ include "carryover.containerSecurity" . }}
resources:
  requests: {cpu: 100m, memory: 128Mi}
  limits: {cpu: 1, memory: 512Mi}
volumeMounts:
  - {name: tmp, mountPath: /tmp}
{{- end }}
