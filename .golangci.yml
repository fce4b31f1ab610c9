version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, unconvert, wastedassign]
  settings:
    misspell:
      ignore-rules: [modelling, programme, licence]
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        # These return the diagnostic that they were given or have recorded, for chaining.
        - (*github.com/amlet-lang/amlet/lang.Diagnostic).Notef
        - (*github.com/amlet-lang/amlet/lang.resolver).errorf
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
