# A simulated fleet, Kafka, a Flink cluster and Prometheus. Flink's page is on port 8081, and Prometheus's on 9090.

x-lodestream: &lodestream
  build:
    context: ..
    dockerfile: docker/Dockerfile
  volumes: ["data:/data"]
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      rest.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.dir: file:///data/checkpoints
      execution.checkpointing.savepoint-dir: file:///data/savepoints
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory

services:
  kafka:
    image: apache/kafka:4.2.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:9092", "--list"]
      interval: 5s
      retries: 30

  site:
    <<: *lodestream
    command:
      - bash
      - -c
      - >-
        test -f /data/sim/warehouse.map || { rm -rf /data/sim
        && lodestream simulate --out /data/sim --seconds 1800
        && lodestream map build --site /data/sim/site.yaml /data/sim/survey.csv --out /data/sim/warehouse.map; }

  jobmanager:
    <<: *lodestream
    command: jobmanager
    ports: ["127.0.0.1:8081:8081"]
    healthcheck:
      test: ["CMD", "bash", "-c", "</dev/tcp/jobmanager/8081"]
      interval: 5s
      retries: 30

  taskmanager:
    <<: *lodestream
    command: taskmanager
    depends_on: [jobmanager]

  job:
    <<: *lodestream
    command: flink run -d /opt/lodestream/lodestream-job.jar --site /data/sim/site.yaml --bootstrap kafka:9092
    depends_on:
      kafka: {condition: service_healthy}
      jobmanager: {condition: service_healthy}
      site: {condition: service_completed_successfully}

  fleet:
    <<: *lodestream
    command: lodestream send --bootstrap kafka:9092 --speed 1 /data/sim/start.csv /data/sim/log.csv
    depends_on:
      job: {condition: service_completed_successfully}

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes: ["./prometheus.yaml:/etc/prometheus/prometheus.yml:ro"]
    ports: ["127.0.0.1:9090:9090"]

volumes:
  data:
