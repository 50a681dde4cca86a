#!/bin/sh
# Prints the man page of a program, made from its --help and that of each of its commands.
# Usage: man.sh PROGRAM
set -eu
program=$1
version=$("$program" --version | cut -d ' ' -f 2)
help=$("$program" --help)
commands=$(echo "$help" | sed -n '/^Commands:/,/^$/s/^  \([a-z][^ ]*\).*/\1/p')
for command in $commands; do
    help="$help
$("$program" "$command" --help)"
done
printf '%s\n' "$help" | awk -v program="${program##*/}" -v version="$version" -f mk/man.awk
