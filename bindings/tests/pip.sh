#!/bin/sh
# Installs the Python package in each way that pip offers, and tests it away from the source.
# Usage, from the top of the checkout: pip.sh TARBALL
# It needs no network: setuptools and NumPy are the system's.
set -eu
checkout=$PWD
tarball=$(realpath "$1")
python=${PYTHON:-/usr/bin/python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MFLAGS BUILD PYTHONPATH ECFLUX_LIBRARY LD_LIBRARY_PATH
export ECFLUX_FLUIDS="$checkout/fluids" PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1

# The library's speed is not what is tested, so it is compiled once, unoptimised, in a folder that
# the builds share. Each still runs make, which fails if its package lacks a source or a header.
export CFLAGS=-O0 PORTABLE=1 DIST_EXTRA_CONFIG="$work/shared.cfg"
printf '[build_ext]\nbuild_temp = %s\n' "$work/objects" >"$DIST_EXTRA_CONFIG"

quietly() {
    "$@" >"$work/log" 2>&1 </dev/null && return
    cat "$work/log" >&2
    echo "test-pip: this failed: $*" >&2
    exit 1
}

pip() { quietly "$work/env/bin/python" -m pip "$@"; }

# try WHAT SOURCE
try() {
    echo "== pip install from $1"
    pip install --no-build-isolation "$2"
    quietly "$work/env/bin/python" -c 'import importlib.metadata, sys, ecflux
assert ecflux._library.library._name.startswith(sys.prefix), "it loaded another library"
assert importlib.metadata.version("ecflux") == ecflux.__version__'
    quietly "$work/env/bin/python" "$checkout/bindings/tests/test_ecflux.py"
    pip uninstall --yes ecflux
    quietly test -z "$(find "$work/env" -name '*ecflux*')"
}

cd "$work"
quietly "$python" -m venv --system-site-packages --without-pip env
mkdir source made
tar -xzf "$tarball" -C source --strip-components=1
(
    cd source
    quietly git init
    quietly git add --all
    quietly git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -m all
    quietly "$python" -c 'from setuptools.build_meta import build_sdist; build_sdist("../made")'
)

# This comes first, since only a clone's files are newer than the objects of an earlier build.
try "a git URL" "git+file://$work/source"
rm -rf source
try "the tarball" "$tarball"
try "a source package" made/ecflux-*.tar.gz
pip wheel --no-build-isolation --no-deps --wheel-dir made made/ecflux-*.tar.gz
rm -rf objects
try "a wheel" made/ecflux-*-py3-none-linux_*.whl
echo "test-pip: passed"
