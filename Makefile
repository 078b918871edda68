# make check      everything that CI runs; it first installs the Debian packages that the tests need
# make yardstick  answers per CPU-second against go-diameter's, as ratios; 3 minutes, on an idle machine
# make bench      that and every other benchmark, which takes most of an hour
# make soak       the long fault, overload and resynchronization tests, likewise
# make fuzz       every fuzz target in turn, each for FUZZTIME (2m); FUZZ=regexp chooses among them
# make generate   the typed messages from the grammar files, and the generated parts of docs/
# make build      ./tollgate, a static binary
# make deb        a Debian package in dist/, by dpkg-deb; GOARCH=arm64 makes one for that

PACKAGES := gcc libc6-dev iproute2 util-linux tshark kamailio kamailio-ims-modules sip-tester \
	freediameterd freediameter-extensions user-mode-linux busybox-static nftables \
	erlang-base erlang-megaco erlang-examples erlang-asn1 rtpengine-daemon openssh-server openssh-client python3-pyftpdlib \
	chromium fonts-dejavu-core git postgresql
# GOLANGCI_LINT may name a golangci-lint of this version that is installed, which spares building it.
LINT_VERSION := 2.12.2
GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)

DIST := dist

FUZZTIME := 2m
FUZZ := .

.PHONY: generate build deb check packages format generated vet macos lint test fuzz yardstick bench soak

generate:
	go generate ./diameter/dict
	go test -run ReferenceIsGenerated ./internal/cli ./internal/server -update

build:
	CGO_ENABLED=0 go build -trimpath -o tollgate ./cmd/tollgate

deb:
	@packaging/deb/build "$(DIST)"

# The tests leave the processors idle much of the time. The linter and the macOS build
# run beside them at the lowest priority, so that they take that time and no other.
check:
	@$(MAKE) --no-print-directory -j1 packages format generated vet
	@$(MAKE) --no-print-directory -j3 test lint macos YIELD='nice -n 19'

# With the same settings, the checks and the programs that the tests build share what they compile.
# The race detector needs cgo. The tag keeps Pebble to the Go zstd that the product has, which spares compiling the C one.
generated vet macos lint test fuzz: export GOFLAGS += -trimpath -gcflags=all=-dwarf=false -tags=pebblegozstd
generated vet macos lint fuzz: export CGO_ENABLED = 0

packages:
	@.ci/packages $(PACKAGES)

format:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt -w on: $$unformatted"; exit 1; }

generated:
	go mod tidy -diff
	go run ./diameter/internal/gen -check diameter

vet:
	go vet ./...

macos:
	GOOS=darwin GOARCH=arm64 $(YIELD) go build -gcflags='all=-N -l -dwarf=false' -o /dev/null ./cmd/tollgate

lint:
	$(YIELD) $(GOLANGCI_LINT) run

# The tests in test/ build the binary, which Go's test cache cannot see; hence -count=1.
# They mostly wait, so more of them run at once than a small machine has cores. One runs make, which must not take this one's flags.
test:
	MAKEFLAGS= TOLLGATE_NEED_PEERS=1 go test -race -count=1 -vet=off -parallel 4 -timeout 15m ./...

# An input that fails is saved under the package's testdata/fuzz, where every later test run tries it.
fuzz:
	@set -e; failed=; listed=$$(go test -vet=off -list '^Fuzz' ./...) || { echo "$$listed"; exit 1; }; \
	targets=$$(echo "$$listed" | awk '/^Fuzz/ { names[$$1] } /^ok/ { for (name in names) print $$2 ":" name; split("", names) }' | grep -E '$(FUZZ)'); \
	for target in $$targets; do \
		echo "$$target"; \
		go test -vet=off -run '^$$' -fuzz "^$${target#*:}\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 200x "$${target%:*}" || failed="$$failed $$target"; \
	done; \
	test -z "$$failed" || { echo "failed:$$failed"; exit 1; }

yardstick:
	CGO_ENABLED=0 go test -run '^$$' -bench AgainstEcho -benchtime 1x ./test

bench:
	CGO_ENABLED=0 go test -run '^$$' -bench . -benchtime 1x -timeout 2h -p 1 ./test ./test/faults

soak:
	go test -count=1 -v -timeout 1h -run 'TestKill$$' ./test/faults -rounds 200
	go test -count=1 -v -timeout 1h -skip 'TestKill$$' ./test/faults -rounds 12
	go test -count=1 -v -timeout 1h -run '^$$' -bench ThreeTimesCapacity -benchtime 1x ./test -overload-rounds 45
	CGO_ENABLED=0 go test -count=1 -v -timeout 1h -run '^$$' -bench Endurance -benchtime 1x ./test -minutes 10
	go test -count=1 -v -timeout 1h -run 'TestKillUnderLoad|AfterChaos' ./test -crashes 200
	go test -count=1 -v -timeout 1h -run TestResynchronization ./test -logins 100000 -retry 10s
	go test -count=1 -v -timeout 1h -run TestAnAudience ./test -members 10000
