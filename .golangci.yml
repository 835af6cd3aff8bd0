version: "2"
run:
  tests: true
  allow-serial-runners: true
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocognit
    - misspell
    - nolintlint
    - revive
    - unconvert
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        fyne-stays-in-the-window:
          files:
            - "**/formats/**"
            - "**/audio/**"
            - "**/app/internal/document/**"
            - "**/app/internal/content/**"
            - "**/app/rummage-cli/**"
            - "**/app/internal/demo/**"
            - "**/preview/raster/**"
          deny:
            - pkg: fyne.io
              desc: the commands build without Fyne or cgo
        oto-stays-in-the-player:
          files:
            - $all
            - "!**/audio/player/**"
          deny:
            - pkg: github.com/hajimehoshi/oto
              desc: only audio/player touches the sound card
        panes-know-no-archive:
          files:
            - "**/preview/**"
          deny:
            - pkg: rummage/formats/archive
              desc: a pane takes a plain value
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
