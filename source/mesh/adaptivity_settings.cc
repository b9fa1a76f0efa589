#include "atwood/mesh/adaptivity_settings.h"

#include "atwood/base/format.h"
#include "atwood/mesh/leaf.h"

namespace atwood {

AdaptivitySettings::AdaptivitySettings(const Section& mesh)
    : section(mesh.subsection("adaptivity", "A mesh of quadrilaterals or hexahedra that follows the flow.")),
      levels(section.integer("levels", "0", {0, Leaf::max_level},
                             "How often a cell may be halved; 0 for a fixed mesh.")),
      tolerance(section.real("tolerance", "1e-3", {1e-12, 1},
                             "The error to aim at in each cell, relative to each transported field's range "
                             "and to the largest speed.")),
      region(section.scalar_field("region", "0",
                                  "The least level at each place and time, such as `3 * (abs(y) < 0.1)`. It "
                                  "is rounded up, and `levels` is the most that counts.")) {
  // The record of a run then leaves them out unless they are set, as records of version 0.1 do.
  for (const char* key : {"levels", "tolerance", "region"})
    section.is_set(key);
}

void AdaptivitySettings::check(const Grid& grid, bool simplices_are_wanted) const {
  if (levels == 0 && !section.is_set("levels") && !region.is_zero())
    section.refuse("region", "it has no effect without `levels`");
  if (levels > 0 && grid.shape.is_simplex)
    section.refuse("levels",
                   std::string("only quadrilaterals and hexahedra adapt. ") +
                       (simplices_are_wanted
                            ? "Set `mesh/cells = hypercube`"
                            : "This mesh is of simplices, or was split into them. Use a box, or have Gmsh "
                              "make a structured mesh with `Transfinite` and `Recombine`") +
                       "; or else leave out `levels`, and grade the mesh in advance");
  if (grid.uniform_levels + levels > Leaf::max_level)
    section.refuse("levels", concatenate("this box allows at most ", Leaf::max_level - grid.uniform_levels));
}

}  // namespace atwood
