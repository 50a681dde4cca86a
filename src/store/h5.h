#include "hdf5/h5.h"
