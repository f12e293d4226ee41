version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errorlint
    - exhaustive
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      # Messages to the user: there is nowhere left to report their failure.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    exhaustive:
      # The generator's switches pick a few cases out of dozens, and handle or refuse the rest together.
      ignore-types: '^go/|/generate\.op$'
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # A pass is described on its type, and its At would only say that again.
      - path: kernel/internal/scheme/
        linters: [revive]
        text: 'exported method \w+\.At should have comment'

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-serial-runners: true
