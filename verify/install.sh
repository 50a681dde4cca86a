#!/bin/sh
# Installs from the release tarball as a user would, deletes the source, and uses what is left.
# Usage, from the top of the checkout: install.sh TARBALL
# CLONE=1 installs from a clone by URL instead, which otherwise is only compared with the tarball.
# GATES is a pattern that narrows the run of ecflux-verify.
set -eu
checkout=$PWD
tarball=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MFLAGS BUILD DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR SANITIZE

step() { echo "== $*"; }
fail() {
    echo "test-install: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 </dev/null && return
    cat "$work/log" >&2
    fail "this failed: $*"
}

make_in() {
    folder=$1
    shift
    quietly make -C "$folder" -j"$(nproc)" CFLAGS=-O2 LDCONFIG=true "$@"
}

files_under() { (cd "$1" && find . ! -type d | sort); }

check_programs() {
    step "the programs, in an empty folder"
    for program in ecflux ecflux-verify ecflux-bench; do
        "$prefix/bin/$program" --version | grep -q "commit $1" || fail "$program does not name $1"
    done
    quietly "$prefix/bin/ecflux-verify" ${GATES:+--only "$GATES"}
    tail -n 1 "$work/log"
    for file in "$prefix"/share/ecflux/cases/*.ini; do
        quietly "$prefix/bin/ecflux" run "$file" --steps 1
    done
    quietly "$prefix/bin/ecflux" state --fluid "$prefix/share/ecflux/fluids/hexane.ini" --p 1e5 --T 400
}

check_man_pages() {
    step "the man pages"
    for program in ecflux ecflux-verify ecflux-bench; do
        page=$prefix/share/man/man1/$program.1
        warnings=$(groff -k -man -ww -z "$page" 2>&1)
        [ -z "$warnings" ] || fail "$program.1: $warnings"
        groff -k -man -Tascii -P-cbou "$page" >"$work/page" 2>/dev/null
        for option in $("$prefix/bin/$program" --help | grep -o -e '--[a-z-]*'); do
            grep -q -e "$option" "$work/page" || fail "$program.1 lacks $option"
        done
    done
    grep -q 'checkpoint\\-every' "$prefix/share/man/man1/ecflux.1" || fail "ecflux.1 lacks run"
}

check_links() {
    step "the links of the manual"
    find "$prefix/share/doc/ecflux" -name '*.md' >"$work/pages"
    while IFS= read -r page; do
        for link in $(grep -o '](\([^)#: ]*\)[)#]' "$page" | sed 's/^..//; s/.$//'); do
            [ -e "${page%/*}/$link" ] || fail "${page##*/} has a dead link to $link"
        done
    done <"$work/pages"
}

build_with_lto() {
    step "the static library under -flto"
    make_in "$1" BUILD=lto PORTABLE=1 CFLAGS='-O0 -flto' lto/libecflux-public.a
    mv "$1/lto/libecflux-public.a" "$work/lto.a"
}

check_symbols() {
    step "the exported symbols"
    ${CC:-cc} -E -P "$prefix/include/ecflux_exact.h" | tr -d '\n' | tr ';' '\n' |
        sed -n 's/.*visibility("default"))) [^(]*[ *]\(ecf_[a-z0-9_]*\)(.*/\1/p' | sort >"$work/public"
    grep -qx ecf_solver_create "$work/public" || fail "found no public functions in ecflux.h"
    nm -D --defined-only "$prefix/lib/libecflux.so" | awk '{ print $3 }' | sort >"$work/shared"
    quietly diff "$work/public" "$work/shared"
    for archive in "$prefix/lib/libecflux.a" "$work/lto.a"; do
        nm -g --defined-only "$archive" | awk 'NF == 3 { print $3 }' | sort >"$work/static"
        quietly diff "$work/public" "$work/static"
    done
}

# pkg-config puts a backslash before a space in a path, which only eval honours.
build_with() {
    flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig ${PKG_CONFIG:-pkg-config} $1 --cflags --libs ecflux)
    shift
    eval "quietly \"\$@\" -Wall -Wextra -Wpedantic -Werror $flags -lm"
}

# The force takes the whole wave from 10 to 11 m/s, so the mean of ρu²/2 ends at 300 × 11² / 2.
check_own_flow() {
    quietly env LD_LIBRARY_PATH="$1" ./own_flow
    [ "$(cat "$work/log")" = "kinetic energy 18150.0 J/m3" ] || fail "own_flow: $(cat "$work/log")"
}

check_linking() {
    step "linking from C and C++"
    source=$prefix/share/doc/ecflux/docs/own_flow.c
    build_with "" ${CC:-cc} -std=c11 -o own_flow "$source"
    readelf -d own_flow | grep -q 'NEEDED.*\[libecflux\.so\.[0-9]*\]' || fail "there is no soname"
    check_own_flow "$prefix/lib"
    build_with --static ${CC:-cc} -std=c11 -static -o own_flow "$source"
    check_own_flow ""

    for header in "$prefix"/include/*.h; do
        quietly ${CXX:-c++} -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ "$header"
    done
    cat >version.cpp <<'END'
#include <ecflux.h>
#include <string>
int main() { return std::string(ecf_version()) != ECF_VERSION; }
END
    build_with "" ${CXX:-c++} -o version version.cpp
    quietly env LD_LIBRARY_PATH="$prefix/lib" ./version

    step "a plug-in, built against the installed header"
    quietly ${CC:-cc} -shared -fPIC -I"$prefix/include" -o kgp.so \
        "$prefix/share/ecflux/examples/plugins/kgp.c"
    quietly "$prefix/bin/ecflux" run density-wave --flux ./kgp.so --steps 1
}

check_bindings() {
    step "the Fortran module and the Python package"
    quietly sh "$checkout/bindings/tests/installed.sh" "$prefix"
}

# try SOURCE COMMIT: a staged install first, as a packager makes it, and then a real one.
try() {
    prefix="$work/o'brien's tools"
    stage="$work/staged root"
    step "building and installing from ${1##*/}"
    make_in "$1" install DESTDIR="$stage" PREFIX="$prefix"
    [ ! -e "$prefix" ] || fail "install wrote outside DESTDIR"
    make_in "$1" install PREFIX="$prefix"
    quietly diff -r "$stage$prefix" "$prefix"
    make_in "$1" uninstall DESTDIR="$stage" PREFIX="$prefix"
    [ -z "$(files_under "$stage")" ] || fail "uninstall left: $(files_under "$stage")"
    build_with_lto "$1"
    rm -rf "$1" "$stage"

    cd "$(mktemp -d "$work/empty.XXXXXX")"
    check_programs "$(printf %.12s "$2")"
    check_man_pages
    check_links
    check_symbols
    check_linking
    check_bindings

    step "uninstalling"
    make_in "$checkout" uninstall PREFIX="$prefix"
    [ -z "$(files_under "$prefix")" ] || fail "uninstall left: $(files_under "$prefix")"
    [ -z "$(find "$prefix" -name 'ecflux*')" ] || fail "uninstall left folders of its own"
    rm -rf "$prefix"
}

unpacked="$work/the tarball"
clone="$work/a clone"
mkdir "$unpacked"
tar -xzf "$tarball" -C "$unpacked" --strip-components=1
commit=$(cat "$unpacked/.commit" 2>/dev/null || echo unknown)

if [ -e .git ]; then
    quietly git clone "file://$checkout" "$clone"
    case $commit in
    *-dirty) step "the checkout has uncommitted changes, so its clone is not compared" ;;
    *)
        step "a clone by URL has the files of the tarball"
        quietly diff -r -x .git -x .commit "$unpacked" "$clone"
        ;;
    esac
elif [ -n "${CLONE:-}" ]; then
    fail "CLONE=1 needs a git checkout"
fi

if [ -n "${CLONE:-}" ]; then
    try "$clone" "$commit"
else
    try "$unpacked" "$commit"
fi
echo "test-install: passed"
