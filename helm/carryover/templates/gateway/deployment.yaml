{{- $gateway := list . "gateway" -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "carryover.metadata" $gateway | nindent 2 }}
spec:
  {{- include "carryover.memberDeployment" $gateway | nindent 2 }}
  template:
    metadata:
      {{- include "carryover.memberPodMetadata" $gateway | nindent 6 }}
    spec:
      {{- include "carryover.memberPod" $gateway | nindent 6 }}
      terminationGracePeriodSeconds: 45
      containers:
        - name: gateway
          args:
            {{- include "carryover.memberArgs" $gateway | nindent 12 }}
            - --max-upload-mb={{ .Values.gateway.maxUploadMb | int }}
            - --rate-limit={{ .Values.gateway.rateLimit | int }}
          ports:
            - {name: http, containerPort: 8080}
          # Requests keep coming until every node has learnt that the pod is leaving.
          lifecycle:
            preStop:
              sleep: {seconds: 5}
          {{- include "carryover.memberContainer" $gateway | nindent 10 }}
