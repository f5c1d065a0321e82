GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := .tools/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint
TEST_PACKAGES := $(patsubst %/package-lock.json,%/node_modules/.package-lock.json,\
	$(wildcard testdata/packages/package-lock.json testdata/packages/*/package-lock.json))
TOOLS := node_modules/.package-lock.json
# Builds, linting and browser tests compile as a release does, so that all share Go's build cache.
AS_RELEASED = CGO_ENABLED=$(if $(E2E_RACE),1,0) GOFLAGS="$(shell go env GOFLAGS) -trimpath"

.PHONY: build dist demo test lint unit e2e soak bench packages chromium

build:
	$(AS_RELEASED) go build -o bin/ ./cmd/devserver

dist:
	$(AS_RELEASED) go run ./npm/pack -version "$(VERSION)" -platforms "$(PLATFORMS)"

demo: build testdata/react-example/node_modules/.package-lock.json
	bin/devserver serve testdata/react-example $(ARGS)

test: lint unit e2e

lint: $(TOOLS) $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l $$(go list -f '{{.Dir}}/*.go' ./...)); [ -z "$$unformatted" ] || { echo "Not gofmt-clean: $$unformatted"; exit 1; }
	$(AS_RELEASED) $(GOLANGCI_LINT) run --allow-parallel-runners
	npx oxlint
	npx tsc --noEmit -p client
	npx tsc --noEmit -p internal/build/preload
	npx tsc --noEmit -p internal/node/helper
	npx tsc --noEmit -p internal/check/treemap
	npx tsc --noEmit -p internal/dashboard/page
	npx tsc --noEmit -p npm
	for os in darwin windows; do CGO_ENABLED=0 GOOS=$$os go build ./cmd/... ./internal/... || exit 1; done

unit:
	go test -race ./client/... ./cmd/... ./internal/...

e2e: $(TOOLS) packages chromium
	$(AS_RELEASED) go test -count=1 -timeout 14m ./e2e/... $(ARGS)

soak: packages chromium
	E2E_SOAK=10000 $(AS_RELEASED) go test -count=1 -timeout 60m -v ./e2e -run TestRobustMemoryLevelsOff $(ARGS)

bench: build chromium e2e/bench/peers/node_modules/.package-lock.json
	go run ./e2e/bench $(ARGS)

packages: $(TEST_PACKAGES)

chromium:
	@scripts/install-chromium

$(TOOLS): package-lock.json
	npm ci --ignore-scripts

%/node_modules/.package-lock.json: %/package-lock.json
	cd $* && npm ci --ignore-scripts

$(GOLANGCI_LINT):
	$(AS_RELEASED) GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
