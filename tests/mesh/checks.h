#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "atwood/mesh/mesh.h"

namespace atwood {

/// The grid of a subsection `mesh` with these lines, each "key = value".
Grid grid_from(int dimension, const std::vector<std::string>& keys, const std::string& constants = "");

/// Whether that grid is refused with a message that holds `words`.
testing::AssertionResult is_refused(int dimension, const std::vector<std::string>& keys,
                                    const std::string& words);

/// Each boundary with its face count, as in "left: 2, right: 2".
std::string describe_boundaries(const Mesh& mesh);

double volume(const Mesh& mesh);

/// Checks every promise of Mesh about numbering, and that both sides of each face have the same map, within
/// `tolerance` and up to whole multiples of the `periods`, axis by axis.
void expect_consistent(const Mesh& mesh, const Point& periods = {}, double tolerance = 1e-13);

}  // namespace atwood
