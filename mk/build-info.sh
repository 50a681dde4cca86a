#!/bin/sh
# Prints the C definition of ecf_build. Usage: build-info.sh COMPILER FLAGS
set -eu

c_string() {
    printf '%s' "$1" | sed 's/[\\"]/\\&/g'
}

commit=unknown
dirty=false
if [ -e .git ] && head=$(git rev-parse --verify --quiet HEAD 2>/dev/null); then
    commit=$head
    [ -z "$(git --no-optional-locks status --porcelain)" ] || dirty=true
elif [ -f .commit ]; then
    # A tree exported from git, such as the release tarball, names its commit in this file.
    read -r commit <.commit
    case $commit in *-dirty) commit=${commit%-dirty} dirty=true ;; esac
fi

cat <<END
#include "base/build_info.h"

const ecf_build_info ecf_build = {
    .commit = "$(c_string "$commit")",
    .dirty = $dirty,
    .compiler = "$(c_string "$($1 --version | head -n 1)")",
    .flags = "$(c_string "$2")",
};
END
