version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - exhaustive
    - forcetypeassert
    - gocritic
    - gocyclo
    - intrange
    - misspell
    - modernize
    - nilerr
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    # The layers of docs/architecture.md, from the top. Each rule keeps a layer from all that is not in it or above it.
    depguard:
      rules:
        commands:
          files: ["!$test", &main "!**/cmd/tollgate/*", &helpers "!**/internal/{wiretest,pgtest,doctest,record/recordtest}/*", &commands "!**/internal/{cli,demo,launch,load,script,sim,starter}/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/cli}
            - {pkg: github.com/tollgate/tollgate/internal/demo}
            - {pkg: github.com/tollgate/tollgate/internal/launch}
            - {pkg: github.com/tollgate/tollgate/internal/load}
            - {pkg: github.com/tollgate/tollgate/internal/script}
            - {pkg: github.com/tollgate/tollgate/internal/sim}
            - {pkg: github.com/tollgate/tollgate/internal/starter}
        wiring:
          files: ["!$test", *main, *helpers, *commands, &wiring "!**/internal/{server,console}/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/server}
            - {pkg: github.com/tollgate/tollgate/internal/console}
        across-roles:
          files: ["!$test", *main, *helpers, *commands, *wiring, &across_roles "!**/internal/{api,zoning,cluster,rezone,backup,overload,roster,cdrtool}/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/api}
            - {pkg: github.com/tollgate/tollgate/internal/zoning}
            - {pkg: github.com/tollgate/tollgate/internal/cluster}
            - {pkg: github.com/tollgate/tollgate/internal/rezone}
            - {pkg: github.com/tollgate/tollgate/internal/backup}
            - {pkg: github.com/tollgate/tollgate/internal/overload}
            - {pkg: github.com/tollgate/tollgate/internal/roster}
            - {pkg: github.com/tollgate/tollgate/internal/cdrtool}
        roles:
          files: ["!$test", *main, *helpers, *commands, *wiring, *across_roles, &roles "!**/internal/{spdf,border,e4,enforce,racf,rcef,nft,bgf,relay,login,pcrf,sae,ocs,bmsc,cdf,ga,cgf,spool}/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/spdf}
            - {pkg: github.com/tollgate/tollgate/internal/border}
            - {pkg: github.com/tollgate/tollgate/internal/e4}
            - {pkg: github.com/tollgate/tollgate/internal/enforce}
            - {pkg: github.com/tollgate/tollgate/internal/racf}
            - {pkg: github.com/tollgate/tollgate/internal/rcef}
            - {pkg: github.com/tollgate/tollgate/internal/nft}
            - {pkg: github.com/tollgate/tollgate/internal/bgf}
            - {pkg: github.com/tollgate/tollgate/internal/relay}
            - {pkg: github.com/tollgate/tollgate/internal/login}
            - {pkg: github.com/tollgate/tollgate/internal/pcrf}
            - {pkg: github.com/tollgate/tollgate/internal/sae}
            - {pkg: github.com/tollgate/tollgate/internal/ocs}
            - {pkg: github.com/tollgate/tollgate/internal/bmsc}
            - {pkg: github.com/tollgate/tollgate/internal/cdf}
            - {pkg: github.com/tollgate/tollgate/internal/ga$}
            - {pkg: github.com/tollgate/tollgate/internal/cgf}
            - {pkg: github.com/tollgate/tollgate/internal/spool}
        shared-by-roles:
          files: ["!$test", *main, *helpers, *commands, *wiring, *across_roles, *roles, &shared_by_roles "!**/internal/{edge,catalog,config,changes,journal,trace,dissect,ia,juniper}/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/edge}
            - {pkg: github.com/tollgate/tollgate/internal/catalog}
            - {pkg: github.com/tollgate/tollgate/internal/config}
            - {pkg: github.com/tollgate/tollgate/internal/changes}
            - {pkg: github.com/tollgate/tollgate/internal/journal}
            - {pkg: github.com/tollgate/tollgate/internal/trace}
            - {pkg: github.com/tollgate/tollgate/internal/dissect}
            - {pkg: github.com/tollgate/tollgate/internal/ia}
            - {pkg: github.com/tollgate/tollgate/internal/juniper}
        engine:
          files: ["!$test", *main, *helpers, *commands, *wiring, *across_roles, *roles, *shared_by_roles, &engine "!**/internal/engine/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/engine}
        store:
          files: ["!$test", *main, *helpers, *commands, *wiring, *across_roles, *roles, *shared_by_roles, *engine, &store "!**/internal/store/**"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal/store}
        public:
          files: ["!$test", "**/diameter/**", "**/h248/*", "**/cdr/*", "**/gtpp/*"]
          deny:
            - {pkg: github.com/tollgate/tollgate/internal}
        pure-logic:
          files: ["!$test", "**/internal/{admission,ledger,media}/*"]
          deny:
            - {pkg: github.com/tollgate/tollgate/diameter/peer}
            - {pkg: net$}
            - {pkg: os}
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    exhaustive:
      default-signifies-exhaustive: true
      ignore-types: ["diameter\\.(Key|Result|Command)$"]
    gocyclo:
      min-complexity: 30
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
