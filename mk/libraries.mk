# Finding the libraries. Each comes from pkg-config if that knows it, and is otherwise taken by its
# name from where CC, CPPFLAGS and LDFLAGS lead. PKG_CONFIG=false takes them all that way.

PKG_CONFIG ?= pkg-config

# $(shell) does not pass on the variables of make's command line.
pkg_config = $(shell $(if $(PKG_CONFIG_PATH),PKG_CONFIG_PATH=$(call shell_quote,$(PKG_CONFIG_PATH))) \
                     $(PKG_CONFIG) $1 2>/dev/null)
known_packages = $(strip $(foreach name,$1,$(if $(call pkg_config,--modversion $(name)),$(name))))
first_known = $(firstword $(call known_packages,$1))

LIBS_BY_NAME_gsl := -lgsl -lgslcblas
LIBS_BY_NAME_zlib := -lz
LIBS_BY_NAME_check := -lcheck -pthread
libs_by_name = $(foreach name,$(filter-out $(call known_packages,$1),$1), \
                 $(or $(LIBS_BY_NAME_$(name)),-l$(name)))

package_includes = $(patsubst -I%,-isystem %,$(call pkg_config,--cflags $(call known_packages,$1)))
package_libs = $(strip $(call pkg_config,--libs $(call known_packages,$1)) $(call libs_by_name,$1) \
                       $(LDLIBS))

# Debian has an HDF5 for each MPI, and its `hdf5` is any one of them.
ifeq ($(MPI),1)
MPI_MACROS := $(shell $(CC) $(CPPFLAGS) -include mpi.h -E -dM -x c /dev/null 2>/dev/null | \
                      grep -ow -e OPEN_MPI -e MPICH_VERSION -e MPI_VERSION)
# A compiler that finds mpi.h, such as mpicc, has chosen the MPI already.
MPI_PACKAGE := $(if $(MPI_MACROS),,$(call first_known,ompi-c mpich mpi))
HDF5_VARIANT := $(if $(filter OPEN_MPI ompi-c,$(MPI_MACROS) $(MPI_PACKAGE)),hdf5-openmpi) \
                $(if $(filter MPICH_VERSION mpich,$(MPI_MACROS) $(MPI_PACKAGE)),hdf5-mpich)
else
HDF5_VARIANT := hdf5-serial
endif

# An HDF5 that the compiler finds already, as from a module, must not be mixed with the system's.
HDF5_IN_VIEW := $(shell $(CC) $(CPPFLAGS) -include H5pubconf.h -E -x c /dev/null >/dev/null 2>&1 && echo 1)
LIBS_BY_NAME_hdf5-in-view := -lhdf5
PACKAGES := gsl jansson inih expat zlib $(if $(HDF5_IN_VIEW),hdf5-in-view,$(or $(call first_known,$(HDF5_VARIANT)),hdf5)) \
            $(MPI_PACKAGE)
