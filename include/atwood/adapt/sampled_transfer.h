#pragma once

#include <string>
#include <vector>

#include "atwood/adapt/transfer.h"
#include "atwood/element/basis.h"

namespace atwood {

/// A Transfer where either mesh is curved, so that the overlaps are not known. It samples the other mesh's
/// fields, and so keeps the mass only as well as its quadrature sees them. A point just outside that mesh
/// takes the values at its edge.
class SampledTransfer {
 public:
  SampledTransfer(const Space& space, State& state, Shape shape, int degree,
                  const std::vector<std::string>& field_names);

  bool may_need(const Bounds& bounds) const { return !tree_.cells_near(bounds).empty(); }
  void add(const ForeignCell& foreign);
  std::int64_t finish();

 private:
  struct Sample {
    Point position;
    double distance;  ///< Outside the nearest foreign cell so far, in its reference coordinates.
    Point velocity = {};
    std::vector<double> fields = {};
  };

  const Space& space_;
  State& state_;
  std::vector<std::string> field_names_;
  Basis foreign_basis_;
  Quadrature quadrature_;
  CellTree tree_;
  std::vector<std::vector<Sample>> samples_;  ///< For each cell.
};

}  // namespace atwood
