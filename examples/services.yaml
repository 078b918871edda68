# What routers give subscribers. Apply it after network.yaml.

services:
  - {name: internet}          # predefined on the router
  - {name: turbo, replaces: [internet], template: shaped, parameters: {down: 100M}}
  - {name: slow, filters: [{direction: both}], max: {up: 128kbit/s, down: 512kbit/s}, qci: 9}
  - name: portal              # a dynamic rule
    filters: [{protocol: tcp, remote_ports: "80,443"}]
    redirect: https://topup.example.net/

pools:                        # for JSRC's address authorization
  - {name: homes, first: 100.64.0.10, last: 100.64.3.254}

plans:
  - name: home
    services: [internet]
    pool: homes
    suspended_services: [portal]
    caps:
      - {name: month, octets: 500000000000, renew: monthly, time_zone: Europe/Berlin, services: [slow]}
  - {name: prepaid, services: [internet], requires_credit: true, out_of_credit_services: [portal]}
  - {name: guest, default: true, services: [portal]}

subscribers:
  - {name: alice, port: ge-1/0/0.101}
