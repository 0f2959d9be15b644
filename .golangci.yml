version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - exhaustive
    - forbidigo
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print.*|print|println|os\.Exit|log\.(Print|Fatal).*)$
          msg: only internal/cli prints or exits
    misspell:
      locale: ""
  exclusions:
    presets:
      - std-error-handling
    rules:
      - path: ^main\.go$|_test\.go$
        linters: [forbidigo]
      # These hold French.
      - path: ^(internal/(format/ebr|simulator|catalog/importer)|providers/socan|schema/territories)
        linters: [misspell]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
