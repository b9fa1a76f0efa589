#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// That of a fluid of this density, as far as it is periodic, fitted to the tractions at t = 0. Collective.
AmbientPressure choose_ambient_pressure(const Mesh& mesh, const Problem& problem, double density);

/// Adds `factor` times the ambient pressure to the faces of a state.
void add_ambient_pressure(const Discretization& discretization, double factor, State& state);

/// The modes, to degree 1, of the ambient pressure in a cell or on a face.
class AmbientModes {
 public:
  AmbientModes(const AmbientPressure& ambient, Shape shape);

  std::array<double, 4> operator()(const AffineMap& map) const;

 private:
  const AmbientPressure& ambient_;
  std::vector<Point> coordinates_;  ///< The modes of the reference position.
};

}  // namespace atwood
