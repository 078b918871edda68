# A BNG, one DSLAM below it, and two homes. Load it with: tollgate apply examples/network.yaml

links:
  - {name: bng-1, up: 1Gbit/s, down: 1Gbit/s}
  - name: dslam-1
    parent: bng-1
    up: 400kbit/s
    down: 10Mbit/s
    headroom:                 # one call's worth that only emergency calls may take
      - {priority: emergency, up: 80kbit/s, down: 80kbit/s}

plans:
  - {name: home, line: {up: 256kbit/s, down: 8Mbit/s}}

subscribers:
  - {name: alice, plan: home, link: dslam-1, ip: 127.0.0.2}
  - {name: bob, plan: home, link: dslam-1, ip: 127.0.0.3, extra_ips: ["2001:db8:0:3::/64"]}
