# The simulated fleet through a Flink session cluster. See docs/deploying.md.
x-flink: &flink
  image: flink-dbscan
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      rest.address: jobmanager
      taskmanager.numberOfTaskSlots: 2
      taskmanager.memory.process.size: 3g
      execution.checkpointing.dir: file:///state/checkpoints
      execution.checkpointing.savepoint-dir: file:///state/savepoints
  volumes:
    - state:/state

services:
  kafka:
    image: apache/kafka:4.2.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: jobmanager
    ports:
      - 127.0.0.1:8081:8081

  taskmanager:
    <<: *flink
    command: taskmanager
    depends_on: [jobmanager]

  # This and the next two end with an error until Kafka and their topics are there, and are then started again.
  fleet:
    image: flink-dbscan
    entrypoint: /opt/flink-dbscan/flink-dbscan
    command: fleet --bootstrap-servers kafka:19092 --topic pings
    restart: on-failure
    depends_on: [kafka, jobmanager]

  # It keeps no savepoint, so after a restart it goes on from the present, and writes no window twice.
  job:
    <<: *flink
    command: >-
      flink run /opt/flink-dbscan/flink-dbscan-job.jar
      --bootstrap-servers kafka:19092 --input-topic pings --output-topic assignments --summary-topic summaries
      --window 1m --eps 80m --min-points 18 --latest-per-id --track ids --idle-timeout 30s
      --from latest --accept start-over
    restart: on-failure
    depends_on: [fleet, taskmanager]

  watch:
    image: flink-dbscan
    entrypoint: /opt/flink-dbscan/flink-dbscan
    command: watch --bootstrap-servers kafka:19092 --topic assignments --summary-topic summaries --bind 0.0.0.0 --port 8080
    ports:
      - 127.0.0.1:8080:8080
    restart: on-failure
    depends_on: [job]

volumes:
  state:
