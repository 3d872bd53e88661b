# A simulated fleet, Kafka, a Flink cluster and Prometheus. Flink's page is on port 8081, and Prometheus's on 9090.
# Programs on this machine reach Kafka at 127.0.0.1:9094, and MQTT at 127.0.0.1:1883.

x-lodestream: &lodestream
  build:
    context: ..
    dockerfile: docker/Dockerfile
  # A new named volume takes its owner from the image, in which /data belongs to flink.
  volumes: ["data:/data"]
  restart: unless-stopped
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      rest.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.dir: file:///data/checkpoints
      execution.checkpointing.num-retained: 3
      execution.checkpointing.savepoint-dir: file:///data/savepoints
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    # The image gives this folder to its own user. The default, in /tmp, would be lost with the container.
    volumes: ["kafka:/var/lib/kafka/data"]
    ports: ["127.0.0.1:9094:9094"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_TRANSACTION_MAX_TIMEOUT_MS: 604800000
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,HOST://:9094,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092,HOST://127.0.0.1:9094
      KAFKA_INTER_BROKER_LISTENER_NAME: PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:9092", "--list"]
      timeout: 20s
      interval: 5s
      retries: 30

  site:
    <<: *lodestream
    restart: on-failure:3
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
    depends_on:
      jobmanager: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "bash", "-c", "</dev/tcp/127.0.0.1/9249"]
      interval: 5s
      retries: 30

  job:
    <<: *lodestream
    command: keep-running /data --site /data/sim/site.yaml --bootstrap kafka:9092
    healthcheck:
      test: ["CMD", "bash", "-c", "flink list -r | grep -q ': lodestream (RUNNING)'"]
      interval: 30s
      retries: 10
    depends_on:
      kafka: {condition: service_healthy}
      jobmanager: {condition: service_healthy}
      site: {condition: service_completed_successfully}

  fleet:
    <<: *lodestream
    restart: "no"
    command: lodestream send --bootstrap kafka:9092 --speed 1 /data/sim/start.csv /data/sim/log.csv
    depends_on:
      job: {condition: service_healthy}

  mosquitto:
    image: eclipse-mosquitto:2.0.22
    restart: unless-stopped
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data
    ports: ["127.0.0.1:1883:1883"]

  bridge:
    <<: *lodestream
    command: lodestream bridge mqtt --site /data/sim/site.yaml --bootstrap kafka:9092 --broker mqtt://mosquitto:1883
    depends_on:
      mosquitto: {condition: service_started}
      job: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yaml:/etc/prometheus/alerts.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

volumes:
  kafka:
  mosquitto:
  prometheus:
  data:
