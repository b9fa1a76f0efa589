#pragma once

#include <memory>
#include <optional>

#include "atwood/adapt/cell_tree.h"
#include "atwood/element/monomials.h"
#include "atwood/mesh/bounds.h"
#include "atwood/space/space.h"

namespace atwood {

/// A cell of another mesh, with its fields as modes of the Basis.
struct ForeignCell {
  Bounds bounds() const { return curve ? bounds_of(map.shape, *curve).widened(0.1) : bounds_of(map); }

  AffineMap map;
  std::vector<Point> velocity;
  std::vector<std::vector<double>> fields;
  /// If there is one, the velocity is the carried one; see Curvature.
  std::optional<CurvedMap> curve = {};
};

/// The L2 projection of another mesh's fields. It integrates exactly over the overlaps of the cells, so each
/// cell gets the mass that was there, and a mean within the old bounds.
class Transfer {
 public:
  /// `state` holds what counts beyond the other mesh, and for the fields that it lacks. The rest describes
  /// that mesh's cells.
  Transfer(const Space& space, State& state, Shape shape, int degree,
           const std::vector<std::string>& field_names);

  /// Whether a cell within these bounds may overlap one of this rank's.
  bool may_need(const Bounds& bounds) const;
  void add(const ForeignCell& foreign);
  /// Writes the state, and returns the number of cells outside the other mesh. If there are none, the slivers
  /// that two polygons of one curve leave take their cell's mean. Collective.
  std::int64_t finish();

 private:
  /// A row for each component that is transferred, the velocity's first, and a column for each mode.
  Matrix own_modes(int cell) const;
  void add_overlap(int cell, const AffineMap& foreign, const Matrix& polynomials);
  Matrix projected_modes(int cell, bool keeps_rest) const;

  const Space& space_;
  State& state_;
  int dimension_;
  std::vector<std::pair<int, int>> fields_;  ///< Our index and the other mesh's.
  Monomials own_monomials_;
  Monomials foreign_monomials_;
  Quadrature quadrature_;
  CellTree tree_;
  std::vector<std::vector<Vector3>> velocities_;  ///< The state's modes, by batch.
  /// For each cell, the means of each monomial over its covered part: times the foreign components, times our
  /// own, and alone.
  std::vector<Matrix> moments_;
};

}  // namespace atwood
