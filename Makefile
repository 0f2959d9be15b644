GO            ?= go
GOLANGCI_LINT ?= golangci-lint
ACTIONLINT    ?= actionlint
APIDIFF       ?= apidiff
VERSION       ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
PLATFORMS     ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

LDFLAGS = -X cantus/internal/cli.version=$(VERSION)

ifdef PREFIX
install: export GOBIN = $(DESTDIR)$(PREFIX)/bin
endif

export CGO_ENABLED = 0

.PHONY: build test lint apidiff demo install dist bench soak screenshot clean

build:
	$(GO) build -ldflags "$(LDFLAGS)" -o bin/ .

test:
	$(GO) test ./...

lint:
	$(GOLANGCI_LINT) run ./...
	$(ACTIONLINT) examples/ci/github/*.yml

apidiff:
	@sh scripts/apidiff.sh $(APIDIFF)

demo: build
	@sh scripts/demo.sh bin/cantus examples/catalog

install:
	$(GO) install -ldflags "$(LDFLAGS)" .
	@echo "Installed $$($(GO) list -f '{{.Target}}' .)"

dist:
	$(GO) run ./scripts/dist -version "$(VERSION)" -ldflags "-s -w $(LDFLAGS)" -out dist $(PLATFORMS)

# The report is measured apart, because a browser's client would add to the others' peak memory.
bench:
	$(GO) test -p 1 ./internal/test/benchmarks ./internal/catalog/importer ./internal/history/witness -run '^$$' -bench . -skip Report -benchtime 1x -timeout 2h
	$(GO) test ./internal/test/benchmarks -run '^$$' -bench Report -benchtime 1x

# Cobra keeps the flags of every command that a process has run, so the model's 10,000 sequences take ten processes.
soak:
	for n in 1 2 3 4 5 6 7 8 9 10; do \
		$(GO) test ./internal/test/faults -run TestModel -rapid.seed=$${n}000000 -rapid.checks=1000 -timeout 1h -v || exit; \
	done
	$(GO) test ./internal/test/faults -run TestPeople -histories=2000 -timeout 4h -v

screenshot:
	$(GO) test ./internal/render/report -run TestScreenshot -count 1 -screenshot "$(CURDIR)/docs/report.png"

clean:
	rm -rf bin dist
