#pragma once

#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/mesh/temporary_folder.h"
#include "checks.h"

namespace atwood {

class Gmsh : public testing::Test {
 protected:
  /// A 2 x 1 rectangle with the sides 1 to 4, counterclockwise from the bottom.
  const std::string rectangle = R"(
    DefineConstant[h = 0.25];
    Point(1) = {0, 0, 0, h}; Point(2) = {2, 0, 0, h}; Point(3) = {2, 1, 0, h}; Point(4) = {0, 1, 0, h};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
    Curve Loop(1) = {1, 2, 3, 4}; Plane Surface(1) = {1};
  )";

  /// Writes a file, and returns the key that names it.
  std::string file(const std::string& name, const std::string& contents) const {
    return "file = " + folder.write(name, contents).string();
  }
  std::string script(const std::string& contents) const { return file("case.geo", contents); }

  /// A mesh of format 2.2. A node is "x y z", and an element "type 2 group entity nodes".
  std::string msh(const std::vector<std::string>& nodes, const std::vector<std::string>& elements) const {
    return file("case.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + numbered(nodes) +
                                "$EndNodes\n$Elements\n" + numbered(elements) + "$EndElements\n");
  }

  static bool has_notice(const Grid& grid, const std::string& words) {
    return join(grid.notices).find(words) != std::string::npos;
  }

  /// Checks the grid's mesh, and describes its boundaries.
  static std::string check(const Grid& grid, double expected_volume, const Point& periods = {}) {
    const Mesh mesh(grid, Communicator());
    expect_consistent(mesh, periods, Grid::tolerance);
    EXPECT_NEAR(volume(mesh), expected_volume, Grid::tolerance);
    return describe_boundaries(mesh);
  }

  TemporaryFolder folder;

 private:
  static std::string numbered(const std::vector<std::string>& lines) {
    std::string text = concatenate(lines.size(), "\n");
    for (std::size_t i = 0; i < lines.size(); ++i)
      text += concatenate(i + 1, " ", lines[i], "\n");
    return text;
  }
};

}  // namespace atwood
