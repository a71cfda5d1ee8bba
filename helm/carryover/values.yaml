# A trial: two silos, one gateway, and a PostgreSQL and a Redis of its own. See values-production.yaml for more.

fullnameOverride: ""

image:
  # Build deploy/Dockerfile and push it where your nodes can pull it.
  repository: carryover
  tag: ""                    # default: the chart's appVersion
  pullPolicy: IfNotPresent
imagePullSecrets: []

# The bearer token of the API and of /metrics. Without a secret, one is generated and kept across upgrades.
token:
  existingSecret: ""
  key: token

silo:
  replicas: 2
  # How long running units may take to finish after SIGTERM. The pod's grace period is 15 s longer.
  drainSeconds: 25
  threads: 0                 # 0: one for each core of the CPU limit
  resources:
    requests: {cpu: 1, memory: 512Mi}
    limits: {cpu: 1, memory: 1Gi}
  tmpSize: 1Gi
  autoscaling: {enabled: false, minReplicas: 2, maxReplicas: 10, cpuPercent: 70}
  disruptionBudget: {enabled: true, maxUnavailable: 1}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

gateway:
  replicas: 1
  maxUploadMb: 4096
  rateLimit: 6000            # requests a minute from one address; behind an ingress, all callers share its address
  service: {type: ClusterIP, port: 8080}
  resources:
    requests: {cpu: 250m, memory: 256Mi}
    limits: {cpu: 1, memory: 2Gi}
  # Uploads and results are spooled here, and a pod that outgrows it is evicted.
  tmpSize: 16Gi
  autoscaling: {enabled: false, minReplicas: 2, maxReplicas: 4, cpuPercent: 70}
  disruptionBudget: {enabled: true, maxUnavailable: 1}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

# Jobs, inputs and results.
postgresql:
  # A secret that holds an Npgsql connection string or a postgres:// URL. Without one, the chart runs a single server with no backup.
  existingSecret: ""
  key: database
  bundled:
    image: postgres:17
    storage: 8Gi
    storageClass: ""
    resources:
      requests: {cpu: 100m, memory: 256Mi}
      limits: {memory: 1Gi}

# Cluster membership only.
redis:
  # A secret that holds a string such as host:6379,password=x. Without one, the chart runs a single server.
  existingSecret: ""
  key: redis
  bundled:
    image: redis:7.2
    resources:
      requests: {cpu: 50m, memory: 32Mi}
      limits: {memory: 128Mi}

# Mutual TLS between silos and from the gateway: a secret with tls.crt, tls.key and ca.crt.
tls:
  existingSecret: ""

networkPolicy:
  enabled: true
  gatewayFrom: []            # peers that may call the API; empty: anyone
  metricsFrom: []            # peers that may scrape /metrics; empty: any pod may scrape silos while the ServiceMonitor is on

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  # Raise your controller's limit on request bodies to gateway.maxUploadMb here.
  annotations: {}

serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

otlp:
  endpoint: ""               # such as http://collector:4317; empty: nothing is sent
  protocol: grpc

# More variables for silos and gateways, such as OTEL_EXPORTER_OTLP_HEADERS.
extraEnv: []
