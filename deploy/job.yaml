# One plan in one pod, with no cluster: reads plan.yaml from the claim carryover-data and writes out/ beside it.
apiVersion: batch/v1
kind: Job
metadata:
  name: carryover-plan
spec:
  backoffLimit: 2
  ttlSecondsAfterFinished: 86400
  podFailurePolicy:
    rules:
      # Bad input (2) and failed sites (3) would come out the same again.
      - action: FailJob
        onExitCodes: {operator: In, values: [2, 3]}
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
  template:
    spec:
      restartPolicy: Never
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: plan
          image: carryover:0.1.0
          args: [plan, --config=/data/plan.yaml, --out=/data/out]
          env:
            - {name: CARRYOVER_HOME, value: /tmp/carryover}
          # One compute thread for each core of the limit.
          resources:
            requests: {cpu: "4", memory: 4Gi}
            limits: {cpu: "4", memory: 4Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: carryover-data}
        - {name: tmp, emptyDir: {}}
