#include "atwood/mesh/raw_mesh.h"

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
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
  transfer(archive, mesh.dimension, mesh.vertices, mesh.cells, mesh.groups, mesh.is_high_order,
           mesh.warnings);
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
