#pragma once

#include "atwood/mesh/gmsh_file.h"
#include "atwood/mesh/raw_mesh.h"

namespace atwood {

/// The cells of a file, each once, and its groups of faces. Serial. Throws an InputError.
RawMesh read_gmsh(const GmshFile& file, int dimension);

}  // namespace atwood
