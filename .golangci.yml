version: "2"
run:
  tests: true
  allow-serial-runners: true
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - misspell
    - nolintlint
    - revive
    - unconvert
  settings:
    forbidigo:
      forbid:
        - { pattern: '^fyne\.Do$', msg: uithread.Do also wakes the thread }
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
            - "**/app/internal/asset/**"
            - "**/app/internal/games/**"
            - "**/app/internal/content/**"
            - "**/app/internal/unpacked/**"
            - "**/app/internal/search/**"
            - "**/app/internal/compare/**"
            - "**/app/internal/catalog/**"
            - "**/app/internal/mod/**"
            - "**/app/internal/play/**"
            - "**/app/internal/workspace/**"
            - "**/app/rummage-cli/**"
            - "**/app/internal/demo/**"
            - "**/preview/raster/**"
          deny:
            - pkg: fyne.io
              desc: the commands build without Fyne or cgo
        containers-stay-in-their-families:
          files:
            - $all
            - "!$test"
            - "!**/formats/**"
            - "!**/app/internal/games/**"
            - "!**/app/internal/demo/**"
            - "!**/app/internal/bench/**"
            - "!**/app/internal/fixture/**"
          deny:
            - { pkg: rummage/formats/hip, desc: ask the family or the type's row }
            - { pkg: rummage/formats/ho, desc: ask the family or the type's row }
            - { pkg: rummage/formats/vpp, desc: ask the family or the type's row }
            - { pkg: rummage/formats/hpi, desc: ask the family or the type's row }
            - { pkg: rummage/formats/disc, desc: ask the family or the type's row }
            - { pkg: rummage/formats/sndi, desc: ask the family or the type's row }
            - { pkg: rummage/app/internal/games/, desc: a family is reached through the table in games }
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
    rules:
      - { path: 'internal/uithread/|_test\.go', linters: [forbidigo] }
formatters:
  enable:
    - gofmt
