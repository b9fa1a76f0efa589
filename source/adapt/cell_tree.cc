#include "atwood/adapt/cell_tree.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost.Geometry 1.74 includes one.
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

namespace atwood {
namespace {

using Corner = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using Box = boost::geometry::model::box<Corner>;
using BoxedCell = std::pair<Box, int>;

Box box(const Bounds& bounds) {
  const auto& [lower, upper] = bounds;
  return {{lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]}};
}

}  // namespace

struct CellTree::Index {
  explicit Index(const std::vector<BoxedCell>& entries) : tree(entries) {}

  boost::geometry::index::rtree<BoxedCell, boost::geometry::index::linear<16>> tree;
};

CellTree::CellTree(const Mesh& mesh) {
  std::vector<BoxedCell> entries;
  for (const Mesh::Cell& cell : mesh.cells())
    entries.emplace_back(box(cell.bounds()), entries.size());
  index_ = std::make_shared<Index>(entries);
}

std::vector<int> CellTree::cells_near(const Bounds& bounds) const {
  std::vector<BoxedCell> found;
  index_->tree.query(boost::geometry::index::intersects(box(bounds)), std::back_inserter(found));
  std::vector<int> cells(found.size());
  std::transform(found.begin(), found.end(), cells.begin(),
                 [](const BoxedCell& entry) { return entry.second; });
  return cells;
}

}  // namespace atwood
