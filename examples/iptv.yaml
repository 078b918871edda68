# Television for the homes of network.yaml. Load it after that file.

channels:
  - {name: news, group: 239.1.1.1, rate: 4Mbit/s}
  - {name: sport, group: 232.1.1.2, source: 198.51.100.9, rate: 6Mbit/s}
  - {name: late, group: "ff3e::3", rate: 4Mbit/s}

packages:
  - {name: basic, channels: [news]}
  - {name: premium, channels: [news, sport, late]}   # an AF may grant it for a session
  - {name: family, barred: [late]}                   # whatever another package allows

plans:
  - {name: home, packages: [basic]}

subscribers:                                         # port is the Logical-Access-ID
  - {name: alice, port: ge-1/0/0.101}
  - {name: bob, port: ge-1/0/0.102, packages: [family]}

links:
  - {name: dslam-1, multicast: push}                 # with "rcef: local, multicast: pull", joins ask for channels
