#pragma once

#include <memory>
#include <vector>

#include "atwood/mesh/mesh.h"

namespace atwood {

/// Finds this rank's cells by their places.
class CellTree {
 public:
  explicit CellTree(const Mesh& mesh);
  std::vector<int> cells_near(const Bounds& bounds) const;

 private:
  struct Index;
  std::shared_ptr<const Index> index_;
};

}  // namespace atwood
