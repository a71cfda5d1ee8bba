{{- $silo := list . "silo" -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "carryover.metadata" $silo | nindent 2 }}
spec:
  {{- include "carryover.memberDeployment" $silo | nindent 2 }}
  template:
    metadata:
      {{- include "carryover.memberPodMetadata" $silo | nindent 6 }}
    spec:
      {{- include "carryover.memberPod" $silo | nindent 6 }}
      # After draining, a silo needs up to 10 s to leave the cluster.
      terminationGracePeriodSeconds: {{ add .Values.silo.drainSeconds 15 }}
      containers:
        - name: silo
          args:
            {{- include "carryover.memberArgs" $silo | nindent 12 }}
            - --address=$(POD_IP)
            - --silo-port=11111
            - --gateway-port=30000
            - --drain={{ .Values.silo.drainSeconds }}s
            {{- with .Values.silo.threads }}
            - --threads={{ . }}
            {{- end }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: silo, containerPort: 11111}
            - {name: client, containerPort: 30000}
          {{- include "carryover.memberContainer" $silo | nindent 10 }}
