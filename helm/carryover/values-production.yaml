# A starting point for production. Create the two secrets first, and set image.repository.
token:
  existingSecret: carryover-credentials
postgresql:
  existingSecret: carryover-credentials
redis:
  existingSecret: carryover-credentials
tls:
  existingSecret: carryover-tls

silo:
  drainSeconds: 120
  resources:
    requests: {cpu: 4, memory: 4Gi}
    limits: {cpu: 4, memory: 4Gi}
  autoscaling: {enabled: true, minReplicas: 3, maxReplicas: 12}

gateway:
  replicas: 2
  resources:
    requests: {cpu: 1, memory: 2Gi}
    limits: {cpu: 2, memory: 4Gi}

# Needs the Prometheus Operator.
serviceMonitor:
  enabled: true

networkPolicy:
  metricsFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
