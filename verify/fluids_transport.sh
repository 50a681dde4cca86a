#!/bin/sh
# Holds the law `reference` against a table, for each JSON file of a folder, through `ecflux state`.
# A file with rows must give their values. Any other must be refused, with what it lacks and a
# pointer to `chung`, and that law must then serve it.
# Usage: fluids_transport.sh ECFLUX FOLDER TABLE
set -eu
ecflux=$1 folder=$2 table=$3
limit=1e-7 # CoolProp rounds a few constants otherwise, in their eighth digit
if [ ! -d "$folder" ]; then
    echo "check-transport: give a folder of CoolProp's fluid files as FLUIDS=DIR" >&2
    exit 2
fi

# Prints the viscosity and the conductivity, or else the refusal.
values_of() {
    "$ecflux" state --json --fluid "$1" --transport "$2" --rho "$3" --T "$4" 2>&1 | tr -d '",' |
        awk '$1 == "viscosity:" { mu = $2 } $1 == "conductivity:" { kappa = $2 } { all = all $0 }
             END { print mu == "" ? all : mu " " kappa }'
}

for file in "$folder"/*.json; do
    [ -e "$file" ] || continue
    name=$(basename "$file" .json)
    rows=$(NAME=$name awk -F, '$1 == ENVIRON["NAME"] { print $2, $3, $4, $5 }' "$table")
    if [ -n "$rows" ]; then
        echo "$rows" | while read -r rho T mu kappa; do
            echo "state $name $mu $kappa $(values_of "$file" reference "$rho" "$T")"
        done
        continue
    fi
    case $(values_of "$file" reference 1e-3 800) in
    *"has no correlation"*"'chung'"* | *"is of the kind"*"'chung'"*)
        echo "refused $name $(values_of "$file" chung 1e-3 800)" ;;
    *) echo "wrong $name" ;;
    esac
done | awk -v limit=$limit '
    function fail(why) {
        print "FAIL " $2 ": " why
        failures++
    }
    function compare(found, expected) {
        error = found / expected - 1
        error = error < 0 ? -error : error
        worst = error > worst ? error : worst
        if (!(error <= limit))
            fail("it gives " found " for " expected)
    }
    $1 == "state" { taken += !seen[$2]++; compare($5 + 0, $3); compare($6 + 0, $4) }
    $1 == "refused" { refused++; if (!($3 + 0 > 0 && $4 + 0 > 0)) fail("chung does not serve it") }
    $1 == "wrong" { fail("the table has no row for it, and it is not refused for a missing kind") }
    END {
        printf "reference transport: %d files taken, %d refused, %d failures; ", taken, refused, failures
        printf "the largest error is %.1e, and the limit %g\n", worst, limit
        exit failures || !(taken + refused)
    }'
