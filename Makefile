PREFIX ?= /usr/local

# The commit is passed in because GOFLAGS may hold -buildvcs=false.
COMMIT ?= $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
PROGRAM ?= bin/mrswpar
share = $(DESTDIR)$(PREFIX)/share

.PHONY: build test lint generate install dist figures bench clean

# Without cgo the build needs no C compiler; MPI is loaded at run time either way.
build:
	CGO_ENABLED=0 go build -trimpath -ldflags "-X main.commit=$(COMMIT)" -o "$(PROGRAM)" ./cmd/mrswpar

test:
	go test ./...

# Each generator has a module of its own, which ./... does not reach.
lint: bin/golangci-lint
	for module in $$(git ls-files go.mod '*/go.mod' ':!tools'); do \
		(cd "$$(dirname $$module)" && "$(CURDIR)/$<" run ./...) || exit; \
	done

bin/golangci-lint: tools/go.mod tools/go.sum
	go build -C tools -o ../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	touch $@

generate:
	go generate ./...

install: build
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(share)/bash-completion/completions" \
		"$(share)/zsh/site-functions" "$(share)/fish/vendor_completions.d"
	install -m 755 "$(PROGRAM)" "$(DESTDIR)$(PREFIX)/bin/mrswpar"
	"$(PROGRAM)" completion bash >"$(share)/bash-completion/completions/mrswpar"
	"$(PROGRAM)" completion zsh >"$(share)/zsh/site-functions/_mrswpar"
	"$(PROGRAM)" completion fish >"$(share)/fish/vendor_completions.d/mrswpar.fish"

dist:
	scripts/dist.sh

figures: build
	scripts/figures.sh

bench: build
	scripts/bench.sh

clean:
	rm -rf bin dist figures
