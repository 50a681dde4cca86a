#!/bin/sh
# Checks that includes run one way between folders. Usage: layers.sh FILE...
# A folder may use those on the lines above its own, and not those beside it. A file belongs to the
# longest name in the table that its path starts with.
set -eu

LAYERS='src/include
src/base
src/text src/grid
src/thermo
src/flux src/transport
src/solver
src/cases src/mpi
src/settings
src/hdf5
src/fields
src/store
src/run
src/cli
reference reports
verify bench/work
verify/gates verify/order verify/studies
verify/runner verify/converge verify/compare verify/fields
verify/solver verify/report verify/mutants
verify/main.c
bench/timing
bench/compare
bench/history
bench/pages
bench/commands
bench
verify/unit
examples docs' exec awk '
function folder_of(path) {
    while (!(path in height))
        if (!sub(/\/[^\/]*$/, "", path))
            return ""
    return path
}
function complain(message) {
    print FILENAME ":" FNR ": " message
    failed = 1
}
BEGIN {
    for (line = split(ENVIRON["LAYERS"], lines, "\n"); line > 0; line--)
        for (i = split(lines[line], names, " "); i > 0; i--)
            height[names[i]] = line
}
FNR == 1 && (user = folder_of(FILENAME)) == "" {
    complain("its folder is not in the table of mk/layers.sh")
}
user != "" && /^ *# *include *"[^"]*\// {
    split($0, quoted, "\"")
    if ((used = folder_of(quoted[2])) == "")
        used = folder_of("src/" quoted[2])
    if (used == "" || quoted[2] ~ /\.\.\//)
        complain("name " quoted[2] " from src/ or from the root")
    else if (used != user && height[used] >= height[user])
        complain(user "/ may not use " used "/: see mk/layers.sh")
}
END { exit failed }' "$@"
