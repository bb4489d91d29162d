# Copy to .github/workflows/. It expects segsim's source as a submodule in tools/segsim.
name: Display tests
on: [push, pull_request]

jobs:
  display:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      # For a quicker job, use `headless avr` and HEADLESS=1: no failure pictures, and no SVG panels.
      - name: Build segsim
        run: |
          sh tools/segsim/.ci/packages build avr
          make -C tools/segsim -j4
      # Build the firmware, or run the host tests that record the scenarios' inputs, here.
      - name: Run the scenarios
        run: >
          tools/segsim/build/segsim test -j 4 --shard ${{ matrix.shard }}/2
          --junit report.xml --artifacts failures tests/display
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: display-failures-${{ matrix.shard }}
          path: |
            failures
            report.xml
