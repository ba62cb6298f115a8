# Save as .github/workflows/layout.yml. Accept today's findings once, and commit the file:
#   rectcheck check chip.gds --rules rules.drc --write-baseline chip.baseline.json
# rules.drc is a KLayout script, such as your foundry's. Give it its switches with --set NAME=VALUE.
name: layout
on: [push, pull_request]

permissions:
  contents: read
  actions: read # for the SARIF upload, in a private repository
  security-events: write # for the SARIF upload

jobs:
  design-rules:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - name: Install rectcheck
        run: go install github.com/rectcheck/rectcheck/cmd/rectcheck@latest
      - name: Install Ruby, which runs the script
        uses: ruby/setup-ruby@v1
        with:
          ruby-version: '3.3'
      - uses: actions/cache/restore@v4
        with:
          path: .rectcheck
          key: rectcheck-${{ github.sha }}
          restore-keys: rectcheck-
      - name: Check the design rules
        run: >
          rectcheck check chip.gds --rules rules.drc --baseline chip.baseline.json
          --output report.html --output report.lyrdb --output report.sarif --output report.md
          --cache .rectcheck
      # Saved by itself, since the cache is most useful after a check that failed.
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() }}
        with:
          path: .rectcheck
          key: rectcheck-${{ github.sha }}
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('report.md') != '' }}
        run: cat report.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: rectcheck
          path: report.*
      # This needs code scanning, which private repositories may lack. Delete the step there: the gate works without it.
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() && hashFiles('report.sarif') != '' }}
        with:
          sarif_file: report.sarif
