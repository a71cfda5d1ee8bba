{{- if not .Values.postgresql.existingSecret -}}
{{- $postgresql := list . "postgresql" -}}
{{- $name := print (include "carryover.name" .) "-postgresql" -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "carryover.metadata" $postgresql | nindent 2 }}
spec:
  serviceName: {{ $name }}
  replicas: 1
  selector:
    matchLabels:
      {{- include "carryover.selector" $postgresql | nindent 6 }}
  template:
    metadata:
      # No version among the labels, so that a new chart does not restart the server.
      labels:
        {{- include "carryover.selector" $postgresql | nindent 8 }}
    spec:
      {{- include "carryover.podSecurity" 999 | nindent 6 }}
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets: {{ toJson . }}
      {{- end }}
      containers:
        - name: postgresql
          image: {{ .Values.postgresql.bundled.image | quote }}
          {{- include "carryover.containerSecurity" . | nindent 10 }}
          env:
            - {name: POSTGRES_USER, value: carryover}
            - {name: POSTGRES_DB, value: carryover}
            # The server must own its folder, and the volume's root belongs to root.
            - {name: PGDATA, value: /var/lib/postgresql/data/carryover}
            {{- include "carryover.secretEnv" (list "POSTGRES_PASSWORD" $name "password") | nindent 12 }}
          ports:
            - {name: postgresql, containerPort: 5432}
          resources:
            {{- toYaml .Values.postgresql.bundled.resources | nindent 12 }}
          startupProbe:
            tcpSocket: {port: postgresql}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            tcpSocket: {port: postgresql}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=carryover]
            timeoutSeconds: 5
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: socket, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.postgresql.bundled.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ .Values.postgresql.bundled.storage }}}
{{- end }}
