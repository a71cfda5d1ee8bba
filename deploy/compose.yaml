# A cluster on one machine. Set CARRYOVER_TOKEN and CARRYOVER_PASSWORD (letters and digits), then:
#   docker compose -f deploy/compose.yaml up --build
name: carryover

x-member: &member
  build: {context: .., dockerfile: deploy/Dockerfile}
  environment:
    CARRYOVER_TOKEN: ${CARRYOVER_TOKEN:?choose the API's token}
    CARRYOVER_DATABASE: Host=postgresql;Database=carryover;Username=carryover;Password=${CARRYOVER_PASSWORD}
    CARRYOVER_REDIS: redis:6379,password=${CARRYOVER_PASSWORD}
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
    OTEL_METRIC_EXPORT_INTERVAL: "10000"
  depends_on: [postgresql, redis, collector]
  read_only: true
  volumes: [/tmp]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 40s

services:
  silo:
    <<: *member
    # A replica's address is known only once it runs.
    entrypoint: [sh, -c, 'exec carryover silo --address "$$(hostname -i)" --listen http://0.0.0.0:8080']
    deploy:
      replicas: 2
      resources:
        limits: {cpus: "1"}

  gateway:
    <<: *member
    command: [gateway, --listen, "http://0.0.0.0:8080"]
    ports: ["127.0.0.1:8080:8080"]

  postgresql:
    image: postgres:17
    environment:
      POSTGRES_USER: carryover
      POSTGRES_PASSWORD: ${CARRYOVER_PASSWORD:?choose a password for PostgreSQL and Redis}
    volumes: ["database:/var/lib/postgresql/data"]
    restart: unless-stopped

  redis:
    image: redis:7.2
    command: [redis-server, --save, "", --requirepass, "${CARRYOVER_PASSWORD}"]
    restart: unless-stopped

  collector:
    image: otel/opentelemetry-collector-contrib:0.120.0
    volumes: ["./collector.yaml:/etc/otelcol-contrib/config.yaml:ro"]
    ports: ["127.0.0.1:8889:8889"]
    restart: unless-stopped

volumes:
  database:
