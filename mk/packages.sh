#!/bin/sh
# Names or installs the missing Debian packages. Usage: packages.sh check|install GROUP...
# A group is named after the make target that needs it. A package counts as present when its probe
# passes, so a library that was installed by other means serves as well.
set -eu

table() {
    cat <<'END'
gcc                 build                                   has ${CC:-cc}
libc6-dev           build                                   header stdio.h
pkgconf             build                                   has ${PKG_CONFIG:-pkg-config} || header H5pubconf.h
libgsl-dev          build                                   library gsl || header gsl/gsl_version.h
libjansson-dev      build                                   library jansson || header jansson.h
libinih-dev         build                                   library inih || header ini.h
libexpat1-dev       build                                   library expat || header expat.h
zlib1g-dev          build                                   library zlib || header zlib.h
libhdf5-dev         build                                   library hdf5-serial || library hdf5 || header H5pubconf.h
check               test,verify-mpi                         library check || header check.h
gfortran            test,examples,test-install              has ${FC:-gfortran}
gnuplot-nox         test,verify,report,bench,mutants        has gnuplot
fonts-dejavu-core   report                                  has fc-list && fc-list | grep -q .
libopenmpi-dev      mpi,verify-mpi,bench-mpi,lint-mpi       library ompi-c || library mpich || library mpi || header mpi.h
openmpi-bin         verify-mpi,bench-mpi,launcher           has ${MPIEXEC:-mpirun}
libhdf5-openmpi-dev mpi,verify-mpi,bench-mpi,lint-mpi       parallel_hdf5
git                 test,test-install,test-pip,dist,bench-compare has git
groff-base          test-install                            has groff
valgrind            bench-operations                        has valgrind
g++                 test-install                            has ${CXX:-c++}
python3-h5py        test,check-paraview                     /usr/bin/python3 -c 'import h5py'
python3-numpy       test,test-install,test-pip,lint         /usr/bin/python3 -c 'import numpy'
python3-pip         test-install,test-pip                   /usr/bin/python3 -c 'import pip'
python3-setuptools  test-install,test-pip                   /usr/bin/python3 -c 'import setuptools'
python3-wheel       test-install,test-pip                   /usr/bin/python3 -c 'import wheel'
mypy                lint,test-install                       /usr/bin/python3 -c 'import mypy'
flake8              lint                                    /usr/bin/python3 -c 'import flake8'
python3-meshio      check-meshes                            /usr/bin/python3 -c 'import meshio'
python3-vtk9        check-meshes                            /usr/bin/python3 -c 'import vtkmodules'
python3-paraview    check-paraview                          has pvpython
clang               verify-clang                            has clang
clang-format        lint,format                             has clang-format
clang-tidy          lint                                    has clang-tidy
libomp-dev          lint,verify-clang                       ls /usr/lib/llvm-*/lib/clang/*/include/omp.h
END
}

has() { command -v "$1"; }
header() { eval "${CC:-cc} ${CPPFLAGS:-} -include $1 -E -dM -x c /dev/null"; }
library() { ${PKG_CONFIG:-pkg-config} --exists "$1"; }
parallel_hdf5() {
    library hdf5-openmpi || library hdf5-mpich || h5pcc -show || header H5pubconf.h | grep -w H5_HAVE_PARALLEL
}

missing_in() {
    table | while read -r package groups probe; do
        for group in "$@"; do
            case ",$groups," in *",$group,"*)
                eval "$probe" >/dev/null 2>&1 </dev/null || printf ' %s' "$package"
                break
                ;;
            esac
        done
    done
}

action=$1
shift
missing=$(missing_in "$@")
[ -n "$missing" ] || exit 0

if [ "$action" = check ]; then
    echo "Missing Debian packages:$missing" >&2
    echo "Put 'deps' before the target, as in 'make deps verify', or install them yourself." >&2
    echo "For libraries in other places, set CPPFLAGS and LDFLAGS: see docs/installing.md." >&2
    exit 1
fi

as_root=
[ "$(id -u)" -eq 0 ] || as_root=sudo
for tool in apt-get $as_root; do
    has "$tool" >/dev/null && continue
    echo "There is no $tool here. Install these Debian packages or their equivalents:$missing" >&2
    exit 1
done
echo "Installing:$missing"
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
