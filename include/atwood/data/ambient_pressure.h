#pragma once

#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// That of a fluid of this density, as far as it is periodic, fitted to the tractions at t = 0. Collective.
AmbientPressure choose_ambient_pressure(const Mesh& mesh, const Problem& problem, double density);

/// Adds `factor` times the ambient pressure to the faces of a state.
void add_ambient_pressure(const Space& space, const AmbientPressure& ambient, double factor, State& state);

/// The modes of the ambient pressure in a cell or on a face: to degree 1 if the cell is straight.
class AmbientModes {
 public:
  AmbientModes(const AmbientPressure& ambient, Shape shape, int degree);
  /// On a part of the reference cell. They are valid until the next call.
  const std::vector<double>& operator()(const Mesh::Cell& cell, const AffineMap& part);

 private:
  struct Rule {
    Rule(Shape shape, int degree, int n_points);
    Quadrature quadrature;
    Matrix basis;
  };

  const AmbientPressure& ambient_;
  Rule straight_, curved_;
  std::vector<double> modes_;
};

}  // namespace atwood
