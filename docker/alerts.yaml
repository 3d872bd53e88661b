# Alert rules for Prometheus. They suit the default checkpoint interval of 10 s, and one job.
groups:
  - name: lodestream
    rules:
      - alert: LodestreamDown
        expr: >-
          absent(flink_taskmanager_job_task_operator_secondsSinceCheckpoint)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No task of the job is reporting, so no poses are being made.
      - alert: LodestreamBehind
        expr: >-
          max(flink_taskmanager_job_task_operator_secondsBehind) > 30
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The job is behind the readings, or stuck, or cannot reach the broker.
      - alert: LodestreamLagGrowing
        expr: >-
          sum(flink_taskmanager_job_task_operator_pendingRecords) > 100000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 100,000 records of readings are waiting. The job may need more slots.
      - alert: LodestreamCheckpointOld
        expr: >-
          max(flink_taskmanager_job_task_operator_secondsSinceCheckpoint) > 120
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint has completed for two minutes. Exactly-once poses are held up.
      - alert: LodestreamRestarting
        expr: >-
          max(changes(flink_jobmanager_job_numRestarts[15m])) >= 2
        for: 0m
        labels: {severity: warning}
        annotations:
          summary: The job keeps restarting. Its log has the cause.
      - alert: LodestreamRefusingRows
        expr: >-
          sum(rate(flink_taskmanager_job_task_operator_refusedRows[5m])) > 0.01 * sum(rate(flink_taskmanager_job_task_operator_readings[5m]))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over one row in a hundred is refused. The rejected topic says why.
      - alert: LodestreamLostRecords
        expr: >-
          max(flink_taskmanager_job_task_operator_recentLosses) > 0
        for: 0m
        labels: {severity: critical}
        annotations:
          summary: The job has found records to be lost. Its log and the live map say which.
