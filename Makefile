FUZZTIME ?= 30s
PACKAGING := assets/packaging

# Paths reach the shell through the environment, so they may have spaces and quotes.
# PREFIX is ~/.local unless it is set.
override FILE := $(value FILE)
export FILE PREFIX DESTDIR

.PHONY: build run test test-wine race lint fuzz bench install uninstall dist dist-linux dist-windows macos clean
.NOTPARALLEL:

build:
	@$(PACKAGING)/needs build
	@test -e bin/rummage || echo "The first build is slow: it compiles the OpenGL bindings, which takes some minutes."
	go build -o bin/rummage .
	CGO_ENABLED=0 go build -o bin/rummage-cli ./app/rummage-cli
	rm -rf bin/manual && go run ./app/internal/release/manual bin/manual

run: build
	bin/rummage $(if $(FILE),-- "$$FILE",--demo)

test:
	@$(PACKAGING)/needs build test
	@test -e bin/rummage || echo "The first run is slow: it compiles the OpenGL bindings, which takes some minutes."
	go test ./...

test-wine:
	@$(PACKAGING)/needs wine
	.ci/wine

race:
	@$(PACKAGING)/needs build
	go test -race ./app/internal/... ./preview/...

lint:
	@$(PACKAGING)/needs build
	.ci/lint

fuzz:
	.ci/fuzz $(FUZZTIME)

bench: build
	go run ./app/internal/bench

install: build
	$(PACKAGING)/linux/stage bin/staged
	bin/staged/install.sh

uninstall:
	$(PACKAGING)/linux/install.sh --uninstall

dist: dist-linux dist-windows

dist-linux: build
	@$(PACKAGING)/needs deb
	$(PACKAGING)/linux/package

dist-windows:
	@$(PACKAGING)/needs windows
	$(PACKAGING)/windows/package

macos:
	@echo "The macOS build is untried: it has never been run on a Mac."
	@test "$$(uname)" = Darwin || { echo "It needs a Mac with Xcode's command line tools." >&2; exit 1; }
	$(MAKE) build
	$(PACKAGING)/macos/package

clean:
	rm -rf bin dist
