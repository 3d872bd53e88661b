# For "promtool test rules": a sound job raises no alert, and each fault raises its own.
rule_files: [../../../../docker/alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_secondsSinceCheckpoint, values: 5x20}
      - {series: flink_taskmanager_job_task_operator_secondsBehind, values: 1x20}
      - {series: flink_taskmanager_job_task_operator_pendingRecords, values: 50x20}
      - {series: flink_jobmanager_job_numRestarts, values: 0x20}
      - {series: flink_taskmanager_job_task_operator_refusedRows, values: 0+1x20}
      - {series: flink_taskmanager_job_task_operator_readings, values: 0+6000x20}
      - {series: flink_taskmanager_job_task_operator_recentLosses, values: 0x20}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m, exp_samples: []}
  - interval: 1m
    input_series:
      - {series: up, values: 0x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamDown", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_secondsBehind, values: 0+60x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamBehind", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_pendingRecords, values: 0+50000x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamLagGrowing", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_secondsSinceCheckpoint, values: 0+60x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamCheckpointOld", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_jobmanager_job_numRestarts, values: 0+1x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamRestarting", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_refusedRows, values: 0+600x20}
      - {series: flink_taskmanager_job_task_operator_readings, values: 0+6000x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamRefusingRows", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
  - interval: 1m
    input_series:
      - {series: flink_taskmanager_job_task_operator_recentLosses, values: 1x20}
    promql_expr_test:
      - expr: count(ALERTS{alertname="LodestreamLostRecords", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 1}]
