#!/bin/sh
# Prints the rows of bench/work/operations.c: what the solver does for a point and stage of the yardstick
# on a cube of CELLS a side. Usage: count_operations.sh BUILD CELLS FLUX...
# An add, multiply, divide or root counts one a lane, and a multiply-add two. Halos are included.
#
# Callgrind counts each instruction that the stages of one step execute, and objdump says which are
# double-precision arithmetic. Valgrind runs the AVX2 code.
set -eu
build=$1
cells=$2
shift 2
for tool in valgrind objdump; do
    command -v $tool >/dev/null || { echo "$0: this needs $tool" >&2; exit 2; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for flux in "$@"; do
    valgrind --quiet --tool=callgrind --callgrind-out-file="$work/profile" \
        --toggle-collect=ecf_run_stage --dump-instr=yes --dump-line=no --compress-pos=no \
        --compress-strings=no \
        "$build/ecflux" run taylor-green --eos pr --flux "$flux" --order 6 --cells "$cells" \
        --steps 1 --threads 1 >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 3; }
    sed -n 's|^ob=/|/|p' "$work/profile" | sort -u | while read -r object; do
        echo "ob=$object"
        objdump --disassemble --no-show-raw-insn "$object"
    done >"$work/code"
    LC_ALL=C awk -v flux="$flux" -v units=$((4 * cells * cells * cells)) \
        -f "$(dirname "$0")/count_operations.awk" "$work/code" "$work/profile"
done
