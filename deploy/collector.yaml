# For compose.yaml: offers every member's metrics to Prometheus on port 8889, and counts spans in its own log.
receivers:
  otlp:
    protocols:
      grpc: {endpoint: "0.0.0.0:4317"}

processors:
  batch:

exporters:
  prometheus: {endpoint: "0.0.0.0:8889"}
  # Put your tracing back end in its place.
  debug:

service:
  pipelines:
    metrics: {receivers: [otlp], processors: [batch], exporters: [prometheus]}
    traces: {receivers: [otlp], processors: [batch], exporters: [debug]}
    logs: {receivers: [otlp], processors: [batch], exporters: [debug]}
