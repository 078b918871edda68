# Every key is optional. A value that is commented out is the default, unless it says "such as".
# Paths are relative to this file. `tollgate check` validates it. SIGHUP reloads diameter.peers, diameter.routes,
# certificates, tokens and log.level; the rest needs a restart.

identity:                     # left out: tollgate.localdomain, answering for any realm
  host: tollgate.example.net
  realm: example.net

data: ./data                  # left out: ./tollgate-data

# store:                      # such as postgres://tollgate@db.example.net/tollgate, which several nodes may share; left out: one in the data folder
# cluster:                    # only with store
  # listen: 127.0.0.1:0       # the link between nodes, such as 10.0.0.1:7868
  # advertise:                # where other nodes dial it; left out: as listen
  # node:                     # this one's name; left out: one is made, and kept in the data folder
  # lease: 3s                 # how long it keeps its zones when the database does not hear from it
# zones:                      # sockets and gateways below are the default zone's; another has its own spdf, bgf, cdf and cgf keys here,
                              # such as {east: {cdf: {cgfs: [udp://192.0.2.32], listen: [udp://192.0.2.3]}}}

diameter:
  listen:                     # left out: tcp://127.0.0.1:3868
    - tcp://127.0.0.1:3868    # or such as "tls://[::]:5868", or sctp://192.0.2.1,198.51.100.1:3868
  peers:                      # the first whose host and from match wins; left out: any peer on loopback
    - host: "*"               # this machine, for `tollgate sim`, `send` and `load`
      from: [127.0.0.1]
    # - host: "pcscf-*.example.net"
      # from: [192.0.2.0/28]
      # applications: [rx]          # gq, rq, rx, re, e4, e2, ro, rf, gmb, gx, jsrc, ptsp or an id; left out: all
      # group: pcscf                # hosts of one group may act on each other's sessions
      # origins: ["*.example.net"]  # for an agent, the only other hosts it may speak for; left out: any
      # connect: such as tcp://192.0.2.16:3868, to dial it; then from may be left out
      # tls: false                  # true refuses it on any other transport
      # address_realm:              # the pool of addresses in requests that name none
      # ignore_unknown_avps: false  # true accepts unknown AVPs that have the M bit
      # role:                       # gx, gx-plus, jsrc or ptsp, where a router's messages do not tell;
      #                             # ibcf, whose calls need no subscriber; spdf, which speaks Rq; clf, which is asked for
      #                             # access profiles; racf, which may give rules; rcef, which may pull them; ggsn, which speaks Gmb;
      #                             # af, which may do none of these
      # bundles: false              # true lets one ASR end all of an SPDF's sessions for an address
      # call_rules: true            # false keeps admitted flows off a Gx router
      # window: 40                  # how many of our requests about logins it may have unanswered
  # aliases:                  # further Destination-Hosts to answer for, such as ["ocs-*.example.net"]
  # realms:                   # further Destination-Realms to answer for, such as ["*.3gppnetwork.org"]
  # routes:                   # next hops for our own requests, such as [{realm: ims.example.net, via: [dra.example.net]}]
  # tls:                      # PEM files, such as {certificate: racs.crt, key: racs.key, ca: ca.crt}
  # dictionaries:             # more grammar files, such as [acme.dia]
  # watchdog: 30s
  # reconnect: 30s            # the longest wait between attempts to dial
  # cer_timeout: 10s
  # max_message: 65536
  # max_connections: 1024

http:
  listen: 127.0.0.1:8080      # the API, the console and /metrics
  # token:                    # the first admin's; left out: one is made at first start, and kept in the data folder
  # tokens:                   # one for each person or program, so that the log of changes can name them
  #   - {name: noc, role: read-only, token: at-least-12-characters}     # or role: admin
  # tls:                      # PEM files, such as {certificate: console.crt, key: console.key}

racs:
  # max_lifetime: 24h         # the longest soft state that Gq' grants
  # grace: 10s                # from the end of a lifetime to the release
  # preemption: true          # emergency calls may displace others
  # address_realm:            # the name of the default address pool; left out: identity.realm
  # clf:                      # the host to ask for a missing access profile; left out: connected peers with role clf
  # answer_timeout: 1s        # for a CLF or an RCEF, and for the RACF of a join

policy:
  # answer_timeout: 10s       # for a router; a new call's rule waits twice that, and a silence six times

juniper:
  # numbers:                  # corrections to diameter/dict/juniper.dia, such as {Juniper-Policy-Failed: 2036}
  # policies_per_push: 3
  # discovery_page: 100
  # interim_interval: 10m     # of JSRC's accounting

ocs:
  # currency: 999             # an ISO 4217 number, such as 978; 999 is none, and accepts CC-Money in any
  # validity_time: 30m        # of a grant whose tariff names none
  # supervision: 1h           # how long a session may be silent; left out: twice validity_time
  # overuse: 2                # a report is debited up to this many times its grant
  # tariff_time_change: true  # false ends a grant's validity at the change of price instead
  # failure_handling: terminate   # or continue, retry_and_terminate: what a client does without the server
  # session_failover: false
  # retention_days: 400       # of statement lines

log:
  # level: info               # debug, info, warn or error
  # format: text              # or json

# bgf:                        # a border gateway in this process, which the SPDF calls local
#   interfaces: {access: 192.0.2.10, core: [198.51.100.10, "2001:db8::10"]}
#   ports: 20000-29999
#   hairpin: false            # true lets a call pass from one of its contexts into another
#   controllers:              # such as [udp://10.0.0.1:2944]; then it serves these, and not this SPDF
#   listen:                   # where they reach it, such as udp://10.0.0.2:2944
#   failover: 1m              # how long it tries a lost controller while it has calls, before the next
#   dscp: plain               # how they spell ds/dscp: plain, octet or mirrored
#   short_tokens: false

# rcef:                       # an enforcement point in this process, which links call local; it changes nftables
#   mode: bridge              # or router; required
#   access: ["sub*"]          # the interfaces towards subscribers; required
#   lines:                    # the interface of a Logical-Access-ID, such as {ge-1/0/0.101: sub1}
#   guarded:                  # the only far networks that need a rule, such as [198.51.100.0/24]; left out: all
#   open:                     # rules for everyone, such as ["permit in 17 from any to any 53"]; left out: DHCP
#   racf:                     # local, or the host to ask about joins; left out: joins are not watched
#   service_context: 183060@etsi.org    # of its requests, which is a guess
#   membership: 260s          # how long a join lasts with no report
#   table: tollgate
#   max_rules: 100000
#   dry_run: false            # true prints the commands, and changes nothing

spdf:
  # racfs:                    # the first that fits wins, such as [{host: racf.example.net, address_realm: north, prefixes: [100.64.0.0/16]}]
  # order: racf-first         # or bgf-first, parallel
  # listen:                   # where gateways register, such as [udp://10.0.0.1:2944, tcp://10.0.0.1:2944]
  # gateways:                 # such as [{name: edge-1, address: udp://10.0.0.2:2944, group: 1, version: 3, dscp: plain}]
  # routes:                   # the first that fits wins; left out: any gateway, for requests with Binding-Information
  #   - origin: "ibcf-*.example.net"    # conditions, with application, service_class and address_realm
  #     gateways: [edge-1, local]       # left out: all
  #     access: access                  # the names of the gateway's interfaces
  #     core: core
  #     always: false                   # true takes requests with no Binding-Information too
  # answer_timeout: 2s        # for a gateway or a RACF
  # heartbeat: 5s
  # grace: 30s                # how long its calls outlive a gateway's silence
  # inactivity: 1m            # how long a two-way call may carry nothing; 0s is for ever
  # short_tokens: false       # true writes H.248's compact form

bmsc:
  # cdf: [local]              # or Origin-Hosts, in order of preference
  # ocs: [local]
  # triggers:                 # the configurable rows of TS 32.273 tables 5.2.1.1 and 5.2.1.2
  #   subscriber: {broadcast_start: true, activation: true, session_start: true, session_stop: true, interval: true,
  #                modification: true, broadcast_stop: true, termination: true, event: true}
  #   provider: {registration: true, deregistration_response: true, interval: true}
  # grouping: false           # true puts up to 100 subscribers in one ACR, which only Tollgate's CDF reads
  # recipients: true          # false keeps members' numbers out of the content provider's ACRs
  # interim_interval: 1h      # until the CDF gives one
  # answer_timeout: 10s       # for a GGSN, the CDF and the OCS (Tx)
  # failure_handling: terminate     # or continue, retry_and_terminate; until the OCS gives one
  # single_authorization: false     # true is for GGSNs that send one AAR for a UE, not two
  # activation_timeout: 1m    # between the two

cdf:
  # node_id:                  # up to 20 characters; left out: the first label of identity.host
  # interim_interval: 1h      # the longest that it asks for
  # supervision: 24h          # how long a session that states no interval may be silent
  # omit:                     # fields to leave out of records, such as [servedMSISDN, recipientAddressList]
  # extensions:               # for every record, such as [{oid: 1.3.6.1.4.1.32473.1, text: north}]
  # cgfs:                     # one or two, such as [udp://192.0.2.30, tcp://192.0.2.31:3386]; left out: this process
  # listen:                   # where they send Node Alive, such as [udp://192.0.2.2:3386]; it is the source address too
  # timeout: 3s
  # retries: 2

cgf:
  # node_id:                  # in the names of files; left out: the first label of identity.host
  # address:                  # in their headers; left out: that of listen, or 127.0.0.1
  # listen:                   # for Ga, such as [udp://192.0.2.30:3386, tcp://192.0.2.30:3386]
  # cdfs:                     # who may send, such as [udp://192.0.2.2]
  # successor:                # the address to recommend at a shutdown
  # file: {size: 10MiB, count: 0, age: 5m}    # a count of 0 is no limit
  # push:
  #   url: sftp://tollgate@billing.example.net/incoming     # or ftp://; /~/incoming is under the user's home
  #   key: ./billing_key      # or password
  #   host_key: ./billing_known_hosts
  #   retry: 30s
  # pull:
  #   listen: 192.0.2.30:2222
  #   authorized_keys: ./billing_key.pub
  #   host_key:               # left out: one is made, as sftp_host_key in the data folder
  # retention: 168h           # of a file that billing has had

# min_free: 512MiB            # with less room on disk, records are refused; left out on a small disk: a quarter of it
