#include "atwood/mesh/raw_mesh.h"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>

namespace atwood {

template <typename Archive, typename... Members>
static void transfer(Archive& archive, Members&... members) {
  (archive & ... & members);
}

// Boost finds these by the types of their arguments.

template <typename Archive>
void serialize(Archive& archive, Point& point, unsigned /*version*/) {
  transfer(archive, point[0], point[1], point[2]);
}

template <typename Archive>
void serialize(Archive& archive, RawMesh::Group& group, unsigned /*version*/) {
  transfer(archive, group.boundary.name, group.boundary.number, group.faces);
}

template <typename Archive>
void serialize(Archive& archive, RawMesh& mesh, unsigned /*version*/) {
  transfer(archive, mesh.dimension, mesh.vertices, mesh.cells, mesh.groups, mesh.order, mesh.nodes,
           mesh.reference_nodes, mesh.warnings);
}

// Gmsh goes round a quadrilateral, where we go row by row.
Grid::Corners RawMesh::corners(int cell) const {
  Grid::Corners result{};
  std::copy(cells[cell].begin(), cells[cell].end(), result.begin());
  if (static_cast<int>(cells[cell].size()) == 1 << dimension) {
    std::swap(result[2], result[3]);
    std::swap(result[6], result[7]);
  }
  return result;
}

std::string RawMesh::pack() const {
  std::ostringstream stream;
  boost::archive::binary_oarchive(stream) << *this;
  return stream.str();
}

RawMesh RawMesh::unpack(const std::string& bytes) {
  std::istringstream stream(bytes);
  RawMesh mesh;
  boost::archive::binary_iarchive(stream) >> mesh;
  return mesh;
}

}  // namespace atwood
