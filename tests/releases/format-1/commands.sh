# A user's CI script: every command and flag of the release, each with the exit status that it gave.
# It runs in a copy of this folder, with the program in $S.
set -u

expect() {
    wanted=$1
    shift
    "$S" "$@" >out.txt 2>err.txt </dev/null
    status=$?
    [ "$status" -eq "$wanted" ] || { echo "exit $status, not $wanted: segsim $*"; cat err.txt; exit 1; }
}

printed() {
    grep -qF -- "$1" out.txt || { echo "no '$1' in:"; cat out.txt; exit 1; }
}

expect 0 --version
expect 0 --help
expect 0 help run
expect 0 run -h
expect 2 no-such-command
expect 0 parts
expect 0 parts BU9795AFV-M
expect 0 layout bu97601fv
expect 0 layout bu91510kv --layout bu91510.layout.json --export
printed '0*3 D1-D56 P0-P2'
expect 0 info capture.vcd.gz
printed CSB=D0,SCL=D1,SD=D2

expect 0 run --chip=bu9795afv --panel=thermometer --strict -- bu9795.bus
printed 'bottom: "24.7"'
expect 0 run bu9795.bus --chip bu9795afv --vdd 3.3V --vlcd 0 --osc 40.96kHz --start cold --until 1s \
    --vcd a.vcd --png a.png
expect 0 run --chip bu9795afv --map CSB=D0,SCL=D1 --map SD=D2 --resolution 0 --threshold 1.5 capture.vcd.gz
expect 0 run --chip bu91510kv --layout bu91510.layout.json --clock 300kHz --start running bu91510.bus
expect 0 run --chip bu97601fv --no-diodes --json bu97601.bus
expect 0 run --chip bu97981kv --panel kettle.svg kettle.bus
expect 1 run --chip bu97981kv --vdd 5 kettle.bus
expect 0 run --chip bu97981kv --vdd 5 --allow 'over*,flicker' kettle.bus
expect 1 run --chip bu97981kv --strict kettle.bus
expect 2 run --chip bu97981kv missing.bus
expect 2 run --chip bu97981kv --no-such-option kettle.bus
expect 0 run --chip bu97981kv --panel kettle.panel.json kettle.bus --save-scenario new.segsim.json

expect 0 decode --chip bu97981kv --vdd 5 kettle.bus
printed MODESET
expect 1 decode --chip bu97981kv --vdd 5 --strict kettle.bus
expect 0 decode --raw --chip bu97981kv kettle.bus
printed '83 00 A0 00 00 F7 B7 00 00'

expect 0 diff bu9795.golden.vcd.gz a.vcd --to 300ms
expect 1 diff bu9795.golden.vcd.gz capture.golden.vcd.gz
expect 0 diff --signals 'SEG1?,COM*' --time-tolerance 1us --volt-tolerance 0.4 --from 210ms --to 300ms \
    --align COM1:rise:2 bu9795.golden.vcd.gz capture.golden.vcd.gz
expect 2 diff bu9795.golden.vcd.gz missing.vcd

expect 0 test -j 2 --shard 1/2 --junit report.xml --artifacts failures .
expect 0 test -j2 --update new.segsim.json
expect 0 test -j=2 new.segsim.json
expect 0 view --help
printed --paused
printed --print-keys
