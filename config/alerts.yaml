# Example alert rules for Prometheus. Name this file under rule_files, and scrape /metrics as the job lesion-node.
groups:
  - name: lesion-node
    rules:
      - alert: LesionNodeDown
        expr: up{job="lesion-node"} == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The node does not answer. Scanners cannot send to it."}

      - alert: LesionNodeBrokerDown
        expr: lesionnode_broker_up == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The broker cannot be reached. Studies are received but not analysed."}

      - alert: LesionNodeDiskLow
        expr: lesionnode_disk_free_bytes - lesionnode_disk_backlog_bytes < 2 * lesionnode_disk_reserve_bytes
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "The disk is nearly at its reserve. Free space, or shorten storage.retention-days."}

      - alert: LesionNodeRefusesImages
        expr: increase(lesionnode_instances_total{result="not_stored"}[15m]) > 0
        labels: {severity: critical}
        annotations: {summary: "Images could not be stored. Look at the disk."}

      - alert: LesionNodeTurnsCallersAway
        expr: increase(lesionnode_associations_rejected_total[1h]) > 5
        labels: {severity: warning}
        annotations: {summary: "Associations are being rejected. The status page names the last caller."}

      - alert: LesionNodeAnalysisStalled
        expr: lesionnode_studies_longest_wait_seconds > 1800
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "A study has waited half an hour for a worker."}

      - alert: LesionNodeInboxStalled
        expr: lesionnode_studies_longest_inbox_seconds > 3600
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "A study has been in the inbox for an hour. A sender may hold its association open, or the queue is full."}

      - alert: LesionNodeClockWrong
        expr: abs(lesionnode_clock_seconds - timestamp(lesionnode_clock_seconds)) > 300
        labels: {severity: warning}
        annotations: {summary: "The node's clock is five minutes from Prometheus's. Results' times, retries and expiry follow it."}

      - alert: LesionNodeDeliveryStalled
        expr: lesionnode_deliveries_longest_wait_seconds > 1800
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "A result has waited half an hour for its destination."}

      - alert: LesionNodeComparisonsFail
        expr: lesionnode_comparisons_failed > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A study was reported without its comparison. Read the log, then retry on the status page."}

      - alert: LesionNodeDestinationFails
        expr: lesionnode_destination_up == 0 and lesionnode_destination_waiting > 0
        for: 15m
        labels: {severity: critical}
        annotations: {summary: "The destination {{ $labels.destination }} does not accept results."}

      - alert: LesionNodeDeadLetters
        expr: lesionnode_studies_failed + lesionnode_deliveries_failed > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "An analysis or a delivery has failed. Fix the cause, then retry on the status page."}

      - alert: LesionNodeRefusesMostStudies
        expr: >-
          increase(lesionnode_outcomes_total{result="refused"}[1d])
          > ignoring(result) (3 + increase(lesionnode_outcomes_total{result="analysed"}[1d]))
        labels: {severity: warning}
        annotations: {summary: "Most studies are refused. A protocol or a routing rule may have changed."}

      - alert: LesionNodePriorsFail
        expr: increase(lesionnode_prior_queries_total{result="failed"}[1h]) > 2
        labels: {severity: warning}
        annotations: {summary: "Priors cannot be retrieved, so studies are reported without a comparison."}

      - alert: LesionNodeSegHeld
        expr: lesionnode_review_segs_held > 0
        for: 1d
        labels: {severity: warning}
        annotations: {summary: "A reader's SEG is held. Apply or discard it on its study's page."}
