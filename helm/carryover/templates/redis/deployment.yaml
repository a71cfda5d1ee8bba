{{- if not .Values.redis.existingSecret -}}
{{- $redis := list . "redis" -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "carryover.metadata" $redis | nindent 2 }}
spec:
  replicas: 1
  # Two servers at once would be two membership tables.
  strategy: {type: Recreate}
  selector:
    matchLabels:
      {{- include "carryover.selector" $redis | nindent 6 }}
  template:
    metadata:
      # No version among the labels, so that a new chart does not restart the server.
      labels:
        {{- include "carryover.selector" $redis | nindent 8 }}
    spec:
      {{- include "carryover.podSecurity" 999 | nindent 6 }}
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets: {{ toJson . }}
      {{- end }}
      containers:
        - name: redis
          image: {{ .Values.redis.bundled.image | quote }}
          {{- include "carryover.containerSecurity" . | nindent 10 }}
          # Membership is not worth saving to disk.
          args: [redis-server, --save, "", --requirepass, $(REDIS_PASSWORD)]
          env:
            {{- include "carryover.secretEnv" (list "REDIS_PASSWORD" (print (include "carryover.name" .) "-redis") "password") | nindent 12 }}
          ports:
            - {name: redis, containerPort: 6379}
          resources:
            {{- toYaml .Values.redis.bundled.resources | nindent 12 }}
          startupProbe:
            tcpSocket: {port: redis}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            tcpSocket: {port: redis}
          readinessProbe:
            tcpSocket: {port: redis}
{{- end }}
