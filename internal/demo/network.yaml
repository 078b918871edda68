links:
  - {name: bng, up: 1Gbit/s, down: 1Gbit/s}
  - {name: dslam, parent: bng, up: 256kbit/s, down: 10Mbit/s}

services:
  - {name: internet}
  - {name: slow}
  - {name: turbo, replaces: [internet, slow]}

plans:
  - name: home
    line: {up: 256kbit/s, down: 8Mbit/s}
    services: [internet]
    caps: [{name: month, octets: 10000000000, renew: monthly, services: [slow]}]

tariffs:
  - {rating_group: 1, unit: octets, per: 1000000, price: "0.01"}

channels:
  - {name: news, group: 239.1.1.1, rate: 6Mbit/s}
  - {name: sport, group: 239.1.1.2, rate: 6Mbit/s}

service_classes:
  - {name: emergency, emergency: true}

subscribers:
  - {name: alice, plan: home, link: dslam, ip: 100.64.0.1}
  - {name: bob, plan: home, link: dslam, ip: 100.64.0.2, opening_balance: "0.05"}
  - {name: carol, plan: home, link: dslam, ip: 100.64.0.3}
  - {name: dave, plan: home, link: dslam, ip: 100.64.0.4}
