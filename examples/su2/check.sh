#!/bin/sh
# Usage: check.sh OUT [STUDY...], with ecflux, ecflux-verify and SU2_CFD in PATH.
# Runs the studies of docs/su2.md, or those named, and leaves each one's page in OUT.
set -eu
here=$(dirname "$0")
gas=$here/../solvers/upwind-gas.ini
python=${PYTHON:-python3}
out=$1
shift

judge() {
    ecflux-verify solver --fluid "$gas" --eos vdw --order 2 --dims 2 --out "$out/$study" "$@"
}

quadrilaterals() {
    judge --time-order 4 --claims slip-walls,stretched -- "$python" "$here/adapter.py"
}

triangles() {
    judge --own-points --claims slip-walls -- "$python" "$here/adapter.py" --triangles
}

shocks() {
    judge --claims shocks --only 'order/*tube,shocks/*' \
        -- "$python" "$here/adapter.py" SLOPE_LIMITER_FLOW=VAN_ALBADA_EDGE
}

viscous() {
    judge --transport constant --viscosity 2e-5 --conductivity 0.03 --claims walls \
        --only 'viscous,walls/*' -- "$python" "$here/adapter.py" SOLVER=NAVIER_STOKES
}

# The adapter only starts these runs. What is judged is the file that SU2 writes for ParaView.
fields() {
    for cells in 32 48 64 96; do
        job=$out/$study/$cells
        rm -rf "$job"
        mkdir -p "$job"
        ecflux exact vortex --fluid "$gas" --eos vdw --cells $cells >"$job/initial.csv" || return
        cat >"$job/job.json" <<END
{"dims": 2, "cells": [$cells, $cells], "origin": [-0.5, -0.5], "length": [1, 1],
 "dt": $(awk "BEGIN { printf \"%.17g\", 1e-3 / (3 * $cells) }"), "steps": $((3 * cells))}
END
        "$python" "$here/adapter.py" --triangles OUTPUT_FILES=RESTART_ASCII,PARAVIEW \
            OUTPUT_WRT_FREQ=1000000,1000000 "$job" >"$job/output.txt" || return
    done
    ecflux-verify fields vortex "$out/$study"/*/flow_*.vtu --fluid "$gas" --eos vdw --time 1e-3 \
        --at-least 2 --out "$out/$study"
}

[ $# -gt 0 ] || set -- quadrilaterals triangles shocks viscous fields
status=0
for study; do
    case $study in
    quadrilaterals | triangles | shocks | viscous | fields) "$study" || status=1 ;;
    *) echo "check.sh: there is no study '$study'" >&2 && exit 2 ;;
    esac
done
exit $status
