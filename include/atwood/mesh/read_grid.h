#pragma once

#include "atwood/base/communicator.h"
#include "atwood/mesh/gmsh_file.h"
#include "atwood/mesh/grid.h"

namespace atwood {

/// The first rank reads and checks the file, and all get its grid. With `shape.is_simplex`, even affine
/// hypercubes are split. Collective; throws an InputError.
Grid read_grid(const GmshFile& file, Shape shape, const Communicator& communicator);

}  // namespace atwood
