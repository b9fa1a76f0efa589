#pragma once

#include "atwood/measure/locate.h"
#include "atwood/measure/shown_field.h"
#include "atwood/measure/snapshot.h"

namespace atwood {

/// The density, the pressure, and the other transported fields.
std::vector<std::string> scalar_names(const Layout& layout);

/// One of those, as it is shown: a polynomial, and a way to clip its values.
class ShownScalar {
 public:
  ShownScalar(const Snapshot& snapshot, int scalar)
      : snapshot_(snapshot), is_pressure_(scalar == 1), field_(snapshot.solution, std::max(scalar - 1, 0)) {}

  const Simd* modes(int batch) {
    return is_pressure_ ? snapshot_.pressure().cell_modes(batch) : field_.modes(batch);
  }
  template <typename Number>
  Number clip(const Number& value) const {
    return is_pressure_ ? value : field_.clip(value);
  }

 private:
  const Snapshot& snapshot_;
  bool is_pressure_;
  ShownField field_;
};

/// The fields at fixed points. Sampling is collective, and all ranks get the values: not a number for a point
/// outside the mesh.
class Sampler {
 public:
  Sampler(const Space& space, std::vector<Location> locations);

  const std::vector<Location>& locations() const { return locations_; }

  /// Of the shown density before it is clipped, which is a polynomial in each cell.
  std::vector<double> density(const DiscreteSolution& solution) const;
  /// For each point the components of the velocity, then the scalars as scalar_names() has them.
  std::vector<double> flow(const Snapshot& snapshot) const;

 private:
  /// A point of this rank.
  struct Site {
    std::size_t index;
    int batch;
    int lane;
  };

  /// The value at a site of the polynomial whose mode i is `mode(i)`.
  template <typename Function>
  double evaluate(int site, int n_modes, const Function& mode) const;
  void share(std::vector<double>& values, int per_point) const;

  const Space& space_;
  std::vector<Location> locations_;
  std::vector<Site> sites_;
  Matrix basis_values_;  ///< A row for each site, to the velocity's degree.
};

}  // namespace atwood
