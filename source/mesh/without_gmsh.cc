// Takes the place of the files that call Gmsh, in a build without it.

#include "atwood/base/error.h"
#include "atwood/mesh/gmsh_reader.h"

namespace atwood {

RawMesh read_gmsh(const GmshFile& /*file*/, int /*dimension*/) {
  throw InputError("this Atwood was built without Gmsh, and meshes only boxes");
}

}  // namespace atwood
