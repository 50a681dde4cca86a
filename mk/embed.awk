# Turns the CSV tables of reference/ into the arrays that reference/tables.h declares.

function literal(column, cell) {
    if (column == "cells") {
        gsub(/x/, ", ", cell)
        return "{" cell "}"
    }
    if (cell == "")
        return "NAN"
    return cell ~ /^-?[0-9]/ ? cell : "\"" cell "\""
}

function member(column) {
    return "." (column == "case" ? "flow" : column)
}

function end_table() {
    print "    {" member(columns[1]) " = 0},\n};"
}

BEGIN {
    FS = ","
    print "#include \"reference/tables.h\"\n\n#include <math.h>"
}

{ sub(/\r$/, "") }

FNR == 1 {
    if (NR > 1)
        end_table()
    name = FILENAME
    gsub(/^.*\/|\.csv$/, "", name)
    gsub(/-/, "_", name)
    printf "\nconst ecf_%s_row ecf_%s_table[] = {\n", name, name
    column_count = split($0, columns)
    next
}

NF != column_count {
    printf "%s:%d: %d cells under %d columns\n", FILENAME, FNR, NF, column_count > "/dev/stderr"
    exit 1
}

{
    row = ""
    for (i = 1; i <= NF; i++)
        row = row member(columns[i]) " = " literal(columns[i], $i) ", "
    print "    {" row "},"
}

END { end_table() }
