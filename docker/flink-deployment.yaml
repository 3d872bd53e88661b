# For the Flink Kubernetes Operator. Build the image from the Dockerfile. The claim "lodestream" must be writable from every
# pod, and hold site/site.yaml with its maps.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: lodestream
spec:
  image: lodestream:0.1.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    execution.checkpointing.dir: file:///data/checkpoints
    execution.checkpointing.num-retained: "3"
    execution.checkpointing.savepoint-dir: file:///data/savepoints
    high-availability.type: kubernetes
    high-availability.storageDir: file:///data/availability
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
  jobManager:
    resource: {cpu: 1, memory: 2048m}
  taskManager:
    resource: {cpu: 2, memory: 4096m}
  podTemplate:
    spec:
      # The image runs as this user, and a new claim belongs to root.
      securityContext: {fsGroup: 9999}
      containers:
        - name: flink-main-container
          envFrom:
            # Its entries fill the site file's ${env:NAME} placeholders.
            - secretRef: {name: lodestream-kafka, optional: true}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: lodestream}
  job:
    jarURI: local:///opt/lodestream/lodestream-job.jar
    args: [--site, /data/site/site.yaml, --bootstrap, "kafka:9092"]
    parallelism: 4
    upgradeMode: savepoint
