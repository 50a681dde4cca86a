#!/bin/sh
# Times BUILD/ecflux-bench against a commit, and exits as `ecflux-bench interleave` does.
# Usage: compare.sh BUILD REF [OPTION...]
set -eu
. "$(dirname "$0")/aside.sh"

[ -n "${2:-}" ] || refuse "name the commit to compare with, as in 'make bench-compare BASE=main'"
build=$1
commit=$(commit_of "$2")
shift 2
base=$(base_program "$build" "$commit")
exec "$build/ecflux-bench" interleave "$base" "$@"
