version: "2"
run:
  timeout: 15m
  build-tags: [ci]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, funlen, gocognit, gocritic, intrange, lll, misspell, nolintlint, predeclared, revive, unconvert, unparam, usetesting]
  settings:
    funlen: {lines: 70, statements: -1}
    lll: {line-length: 120, tab-width: 4}
    # "centre" is in released names and JSON keys.
    misspell: {locale: US, ignore-rules: [centre]}
    gocognit: {min-complexity: 25}
    nolintlint: {require-explanation: true, require-specific: true}
    staticcheck:
      # ST1005: some errors are whole sentences for the officer.
      checks: [all, -ST1000, -ST1003, -ST1005, -QF1008]
    revive:
      rules:
        - {name: exported, arguments: [disableStutteringCheck]}
        - name: package-comments
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,testing.TB"}]
        - name: indent-error-flow
        - name: receiver-naming
        - name: unused-parameter
        - name: var-naming
    depguard:
      rules:
        # A package imports only from its own layer or a lower one.
        layer-0-system-and-terms:
          files:
            - "${base-path}/internal/sys/**"
            - "${base-path}/wsq/**"
            - "${base-path}/assets/**"
            - "${base-path}/nistbuild/an2k/**"
            - "${base-path}/nistbuild/finger/**"
            - "${base-path}/nistbuild/finding/**"
            - "${base-path}/capture/cardlayout/**"
            - "!$test"
          list-mode: lax
          allow:
            - livescan/internal/sys
            - livescan/wsq
            - livescan/assets
            - livescan/nistbuild/an2k
            - livescan/nistbuild/finger
            - livescan/nistbuild/finding
            - livescan/capture/cardlayout
          deny: [{pkg: livescan/}]
        layer-1-pixel:
          files: ["${base-path}/internal/pixel/**", "!$test"]
          list-mode: lax
          allow:
            - livescan/internal/sys
            - livescan/wsq
            - livescan/assets
            - livescan/nistbuild/an2k
            - livescan/nistbuild/finger
            - livescan/nistbuild/finding
            - livescan/capture/cardlayout
            - livescan/internal/pixel
          deny: [{pkg: livescan/}]
        layer-2-format:
          files: ["${base-path}/internal/format/**", "!$test"]
          list-mode: lax
          allow:
            - livescan/internal/sys
            - livescan/wsq
            - livescan/assets
            - livescan/nistbuild/an2k
            - livescan/nistbuild/finger
            - livescan/nistbuild/finding
            - livescan/capture/cardlayout
            - livescan/internal/pixel
            - livescan/internal/format
          deny: [{pkg: livescan/}]
        layer-3-domain:
          files:
            - "${base-path}/devices/**"
            - "${base-path}/capture/**"
            - "${base-path}/quality/**"
            - "${base-path}/nistbuild/**"
            - "${base-path}/outbox/**"
            - "!$test"
          deny:
            - {pkg: livescan/internal/peripheral}
            - {pkg: livescan/internal/task}
            - {pkg: livescan/internal/station}
            - {pkg: livescan/internal/cli}
            - {pkg: livescan/ui}
        layer-4-peripheral:
          files: ["${base-path}/internal/peripheral/**", "!$test"]
          deny:
            - {pkg: livescan/internal/task}
            - {pkg: livescan/internal/station}
            - {pkg: livescan/internal/cli}
            - {pkg: livescan/ui}
        layer-5-task:
          files: ["${base-path}/internal/task/**", "!$test"]
          deny: [{pkg: livescan/internal/station}, {pkg: livescan/internal/cli}, {pkg: livescan/ui}]
        layer-6-station:
          files: ["${base-path}/internal/station/**", "!$test"]
          deny: [{pkg: livescan/internal/cli}, {pkg: livescan/ui}]
        layer-7-command-line:
          files: ["${base-path}/internal/cli/**", "!$test"]
          deny: [{pkg: livescan/ui}]
        layer-7-window:
          files: ["${base-path}/ui/**", "!$test"]
          deny: [{pkg: livescan/internal/cli}]
        # Within a layer.
        only-ui-imports-fyne:
          files: ["$all", "!**/ui/**"]
          deny: [{pkg: fyne.io, desc: only ui imports Fyne}]
        ui-has-no-storage:
          files: ["**/ui/**"]
          deny: [{pkg: go.etcd.io/bbolt, desc: "screens call internal/station"}]
        wsq-stands-alone:
          files: ["${base-path}/wsq/**", "!$test"]
          list-mode: strict
          allow: [$gostd, golang.org/x/sys/cpu, livescan/wsq]
        quality-knows-no-neighbour:
          files: ["${base-path}/quality/**", "!$test"]
          list-mode: lax
          allow: [livescan/nistbuild/finger, livescan/nistbuild/finding]
          deny: [{pkg: livescan/wsq}, {pkg: livescan/devices}, {pkg: livescan/nistbuild}, {pkg: livescan/outbox}, {pkg: livescan/capture}]
        devices-know-no-neighbour:
          files: ["${base-path}/devices/**", "!$test"]
          list-mode: lax
          allow: [livescan/nistbuild/finger, livescan/nistbuild/finding]
          deny: [{pkg: livescan/wsq}, {pkg: livescan/quality}, {pkg: livescan/nistbuild}, {pkg: livescan/outbox}, {pkg: livescan/capture}]
        an2k-knows-no-neighbour:
          files: ["${base-path}/nistbuild/an2k/**", "!$test"]
          deny: [{pkg: livescan/wsq}, {pkg: livescan/quality}, {pkg: livescan/devices}, {pkg: livescan/outbox}, {pkg: livescan/capture}]
  exclusions:
    presets: [std-error-handling]
    rules:
      - {path: _test\.go, linters: [funlen, gocognit]}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports: {local-prefixes: [livescan]}
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
