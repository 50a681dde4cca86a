#!/bin/sh
# Tests the bindings that `make install` put under a prefix. Usage: installed.sh PREFIX
# It leaves its files in the present folder.
set -eu
prefix=$1
tests=$(dirname "$0")
python=${PYTHON:-/usr/bin/python3}

# How a compiler passes an absent or strided array depends on its optimisation.
for level in -O0 -O2; do
    ${FC:-gfortran} -std=f2018 -Wall -Wextra -Werror -fcheck=all,no-array-temps $level \
        "$prefix/include/ecflux.f90" "$tests/test_ecflux.f90" -L"$prefix/lib" -lecflux -o test_ecflux
    LD_LIBRARY_PATH=$prefix/lib ./test_ecflux "$prefix/share/ecflux/fluids/air.ini"
done

export PYTHONPATH="$prefix/lib/python3/dist-packages" ECFLUX_FLUIDS="$prefix/share/ecflux/fluids"
unset ECFLUX_LIBRARY
"$python" "$tests/test_ecflux.py"
"$python" -m mypy --strict -c 'import ecflux
density: float = float(ecflux.Gas().state(p=1e5, T=[300.0]).rho[0])'
