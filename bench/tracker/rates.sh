#!/bin/sh
# Measures the tracker on this machine: RUNS comparisons of two builds of HEAD, and between them RUNS
# against a scratch copy whose solver does real extra work, sized to slow one benchmark by 10%. Only
# that benchmark's verdict counts as a catch. Exits with 1 if more than 1 in 20 is a false alarm, or
# fewer than 18 in 20 are caught.
# Usage: rates.sh BUILD RUNS [OPTION...]
set -eu
. "$(dirname "$0")/aside.sh"
export LC_ALL=C

build=$1
runs=$2
shift 2
[ "$runs" -gt 0 ] 2>/dev/null || refuse "RUNS must be a positive whole number"
target=quick/ec
folder=$build/bench-rates

build_programs() {
    commit=$(commit_of HEAD)
    base=$(base_program "$build" "$commit")
    [ "$(cat "$folder/built" 2>/dev/null)" != "$commit $(cksum <"$base")" ] || return 0
    echo "Building it again, and then with added work, in $folder" >&2
    rm -rf "$folder"
    export_commit "$commit" "$folder/tree"
    build_in "$folder/tree"
    cp "$folder/tree/build/ecflux-bench" "$folder/same"

    definition='^ecf_status ecf_solver_advance_while('
    file=$(grep -l "$definition" "$folder"/tree/src/solver/*.c) ||
        refuse "the solver has no ecf_solver_advance_while to add work to"
    sed -i "s/$definition/static ecf_status advance_as_before(/" "$file"
    cat "$(dirname "$0")/added_work.c.in" >>"$file"
    build_in "$folder/tree"
    cp "$folder/tree/build/ecflux-bench" "$folder/slowed"
    echo "$commit $(cksum <"$base")" >"$folder/built"
}

# compare PROGRAM NAME [OPTION...] keeps the table and the samples under NAME.
compare() {
    program=$folder/$1
    name=$folder/results/$2
    shift 2
    "$program" interleave "$base" --out "$name.json" "$@" >"$name.txt" 2>"$name.log" ||
        grep -q '^Verdict: slower' "$name.txt" || {
        cat "$name.txt" "$name.log" >&2
        exit 3
    }
}

# target_column N FILE...
target_column() {
    column=$1
    shift
    awk -v name=$target -v column="$column" '$1 == name { print $column }' "$@"
}

calibrate() {
    export ADDED_WORK=20
    for _ in 1 2 3; do
        compare slowed calibration --only $target --pairs 30
        ADDED_WORK=$(target_column 4 "$folder/results/calibration.txt" |
            awk -v work="$ADDED_WORK" '{ print work * 0.10 / ($1 > 1.01 ? $1 - 1 : 0.01) }')
    done
    echo "Added work: $ADDED_WORK multiply-adds a point and stage" >&2
}

count_files() {
    pattern=$1
    shift
    grep -l "$pattern" "$@" | wc -l
}

report() {
    cd "$folder/results"
    alarms=$(count_files '^Verdict: slower' same-*.txt)
    caught=$(count_files "^$target .* slower$" slowed-*.txt)
    echo "A commit against itself: $alarms false alarms in $runs," \
        "and $(count_files '^Verdict: inconclusive' same-*.txt) inconclusive"
    echo "A slowdown of $target: caught $caught times in $runs," \
        "with $(count_files '^Verdict: slower' slowed-*.txt) comparisons failing on any benchmark"
    target_column 4 slowed-*.txt | sort -n | awk '{ r[NR] = $1 } END {
        printf "Its measured ratio: median %s, from %s to %s\n", r[int((NR + 1) / 2)], r[1], r[NR] }'
    echo "Each comparison is in $folder/results"
    [ $((20 * alarms)) -le "$runs" ] && [ $((20 * caught)) -ge $((18 * runs)) ]
}

build_programs
rm -rf "$folder/results"
mkdir "$folder/results"
calibrate
for run in $(seq "$runs"); do
    echo "Comparison $run of $runs" >&2
    compare same "same-$run" "$@"
    compare slowed "slowed-$run" "$@"
done
report
