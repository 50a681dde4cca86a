#!/bin/sh
# Holds each JSON file of a folder against its rows of a table, through `ecflux state`. Each state is
# found from (rho, T), and again from (p, T), (p, h) and (h, s). A file with no row fails.
# Usage: fluids.sh ECFLUX FOLDER TABLE
set -eu
ecflux=$1 folder=$2 table=$3
header=file,phase,rho,T,p,e,s,cv,cp,c

refuse() {
    echo "check-fluids: $1" >&2
    exit 2
}
[ -d "$folder" ] || refuse "give a folder of CoolProp's fluid files as FLUIDS=DIR"
[ -r "$table" ] || refuse "cannot read the table '$table'"
head -n 1 "$table" | tr -d '\r' | grep -q "$header\$" || refuse "'$table' must start with $header"

# The rows of one file, as words, with h at the end.
rows_of() {
    NAME=$1 awk -F, '{ sub(/\r$/, "") } $1 == ENVIRON["NAME"] && NF == 10 {
        printf "%s %s %s %s %s %s %s %s %.17g\n", $3, $4, $5, $6, $7, $8, $9, $10, $6 + $5 / $3
    }' "$table"
}

# Reads a state as JSON, and prints its largest error. p is taken against rho c^2, and e and s
# against their size plus c^2 and c^2/T, because each may pass through zero.
worst_error() {
    tr -d '",{}' | ROW=$1 awk -F': *' '
        function size(x) { return x < 0 ? -x : x }
        { sub(/^ */, "", $1); found[$1] = $2 }
        END {
            count = split("rho T p e s cv cp c", key, " ")
            split(ENVIRON["ROW"], want, " ")
            for (i = 1; i <= count; i++)
                scale[i] = size(want[i])
            scale[3] = want[1] * want[8] ^ 2
            scale[4] += want[8] ^ 2
            scale[5] += want[8] ^ 2 / want[2]
            for (i = 1; i <= count; i++) {
                known = found[key[i]] ~ /^-?[0-9]/ && want[i] ~ /^[-+]?[0-9.]/ && scale[i] > 0
                error = known ? size(found[key[i]] - want[i]) / scale[i] : 1
                if (error >= worst) {
                    worst = error
                    name = key[i]
                }
            }
            print worst, name
        }'
}

for file in "$folder"/*.json; do
    [ -e "$file" ] || continue
    echo "file ${file##*/}"
    rows_of "${file##*/}" | while read -r rho T p e s cv cp c h; do
        for pair in "--rho $rho --T $T" "--p $p --T $T" "--p $p --h $h" "--h $h --s $s"; do
            # shellcheck disable=SC2086 # the pair is four words
            echo "state $("$ecflux" state --json --fluid "$file" $pair |
                worst_error "$rho $T $p $e $s $cv $cp $c") from $pair"
        done
    done
done | awk -v limit=1e-9 '
    function end_file() {
        if (files && !states_of_file)
            fail("the table has no row for it")
    }
    function fail(why) {
        print "FAIL " file ": " why
        failures++
    }
    $1 == "file" { end_file(); file = substr($0, 6); files++; states_of_file = 0; next }
    { states++; states_of_file++; worst = $2 > worst ? $2 : worst }
    $2 > limit { fail($3 " is off by " $2 " from " $5 " " $6 " " $7 " " $8) }
    END {
        end_file()
        printf "%d files, %d states, %d failures; the largest error is %.1e, and the limit %g\n",
            files, states, failures, worst, limit
        exit failures || !files
    }'
