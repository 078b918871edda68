# Policy for the plan "home". Apply it after network.yaml.

applications:                 # by AF-Application-Identifier; once one is listed, others are refused
  - {name: voip, media: [audio, video], max_priority: 5, service_classes: [gold, emergency]}
  - {name: iptv, media: [video], service_classes: [broadcast]}
  - {name: IMS Services, media: [audio, video]}   # what Kamailio sends

service_classes:              # by Service-Class
  - {name: gold, max_priority: 3, source_filter: address}
  - {name: broadcast, up: 0bit/s}
  - {name: emergency, emergency: true}

transport_classes:
  - {class: 1, dscp: 46}
  - {class: 2, dscp: 34, sustained_percent: 80}

reservation_classes:          # how bursty a stream may be at the border gateway
  - {class: 3, burst_octets: 200000, delay_variation_us: 500000}

default_bandwidths:           # for media that name no bandwidth
  - {media: audio, up: 80kbit/s, down: 80kbit/s}
  - {media: audio, reservation_class: 2, up: 40kbit/s, down: 40kbit/s}

plans:
  - name: home
    qos:                      # each media component needs one of these
      - {media: [audio], up: 128kbit/s, down: 128kbit/s, transport_class: 1}
      - {media: [video], down: 6Mbit/s, transport_class: 2}
