# Prometheus alert rules. They take the scrape job to be named tollgate.
groups:
  - name: tollgate
    rules:
      - alert: TollgateDown
        expr: up{job="tollgate"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer. See its log."}
      - alert: TollgateStoreStalled
        expr: tollgate_ready == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} cannot write, so it answers nothing. Look at its disk."}
      - alert: TollgateSlow
        expr: histogram_quantile(0.99, sum by (instance, interface, le) (rate(tollgate_diameter_answer_seconds_bucket[5m]))) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "One answer in a hundred on {{ $labels.interface }} takes over {{ $value | humanizeDuration }}."}
      # Running out of credit is no fault of the network's.
      - alert: TollgateRefusing
        expr: |
          sum by (instance, interface) (rate(tollgate_refusals_total{result!="CREDIT_LIMIT_REACHED"}[5m]))
            / sum by (instance, interface) (rate(tollgate_diameter_answer_seconds_count[5m])) > 0.05
          and sum by (instance, interface) (rate(tollgate_diameter_answer_seconds_count[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $value | humanizePercentage }} of the requests on {{ $labels.interface }} are refused. `tollgate decisions --refusals` says why."}
      - alert: TollgatePeerDown
        expr: tollgate_diameter_peer_up == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.peer }} is not connected. `tollgate trace --peer` shows its attempts."}
      - alert: TollgateLinkNearlyFull
        expr: tollgate_link_reserved_bits_per_second / (tollgate_link_capacity_bits_per_second > 0) > 0.9
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Link {{ $labels.link }} has {{ $value | humanizePercentage }} reserved {{ $labels.direction }}."}
      - alert: TollgateGatewayDown
        expr: tollgate_gateway_up == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Border gateway {{ $labels.gateway }} takes no calls. `tollgate gateways` says why."}
      - alert: TollgateGatewayShortOfPorts
        expr: tollgate_bgf_free_port_pairs < 50
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.address }} has {{ $value }} pairs of ports left. Widen bgf.ports."}
      - alert: TollgateRouterBehind
        expr: min_over_time(tollgate_login_backlog[15m]) > 100
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $value }} logins on {{ $labels.dialect }} wait for their router. See `tollgate routers`."}
      - alert: TollgateRecordsStuck
        expr: min_over_time(tollgate_cdr_waiting{step=~"acrs|refused_acrs|unsent_records|doubtful_records|held_records"}[15m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "The queue of {{ $labels.step }} has not emptied for half an hour. See `tollgate cdr status`."}
      - alert: TollgateFilesNotCollected
        expr: min_over_time(tollgate_cdr_waiting{step="undelivered_files"}[2h]) > 0
        for: 2h
        labels: {severity: warning}
        annotations: {summary: "Billing has had CDR files waiting for four hours."}
      - alert: TollgateCGFDown
        expr: tollgate_cdr_cgf_up == 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "CGF {{ $labels.cgf }} takes no records."}
      - alert: TollgateReloadFailed
        expr: tollgate_config_reload_succeeded == 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} runs on its old config, and would not start on the new one. Run `tollgate check`."}
      - alert: TollgateZoneNotServed
        expr: sum by (job, zone) (tollgate_zone_here) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No node has zone {{ $labels.zone }} open. Run `tollgate cluster`."}
