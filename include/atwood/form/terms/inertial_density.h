#pragma once

#include "atwood/form/terms/tables.h"
#include "atwood/model/model.h"

namespace atwood::terms {

// The density that the inertia sees, and its rate, at a cell's quadrature points.

/// At any point, where no rate is needed.
inline Simd inertial_density(const Model& model, const Simd& rho) {
  const std::optional<double>& reference = model.options.reference_density;
  return reference ? *reference : larger(rho, model.ranges.lowest_density);
}

/// Lifts the undershoots, and says by how much.
inline void lift_undershoots(const Ranges& ranges, int n_points, Simd* rho, Simd* rho_t, Simd* lift) {
  const double floor = ranges.lowest_density;
  for (int q = 0; q < n_points; ++q) {
    const Simd given = rho[q];
    if (ranges.is_tempered) {
      const Simd share = larger((given - floor) * (1 / floor), 0);
      where(share < 1, rho[q]) = floor * (1.5 + 0.5 * share * share);
      where(share < 1, rho_t[q]) *= share;
    } else {
      where(given < floor, rho_t[q]) = 0;
      rho[q] = larger(given, floor);
    }
    lift[q] = rho[q] - given;
  }
}

/// Raises the density smoothly to a share of the cell's mean, and scales it back to the cell's mass.
inline void temper(const Quadrature& quadrature, Simd* rho, Simd* rho_t) {
  // On collapsing columns, falling drops and sloshing, shares from 0.1 to 0.25 are equally accurate, and the
  // larger ones take fewer steps.
  constexpr double least_share = 0.2;
  const auto cell_mean = [&](const Simd* values) {
    Simd sum = 0;
    for (int q = 0; q < quadrature.size(); ++q)
      sum += quadrature.weights[q] * values[q];
    return sum;
  };
  const Simd mean = cell_mean(rho);
  const Simd mean_t = cell_mean(rho_t);
  const Simd slope = 0.5 / (least_share * mean);
  for (int q = 0; q < quadrature.size(); ++q) {
    const Simd share = slope * rho[q];
    where(share < 1, rho_t[q]) = share * rho_t[q] + (1 - share * share) * least_share * mean_t;
    where(share < 1, rho[q]) = (1 + share * share) * least_share * mean;
  }
  const Simd raised = cell_mean(rho);
  const Simd factor = mean / raised;
  const Simd factor_t = (mean_t - factor * cell_mean(rho_t)) / raised;
  for (int q = 0; q < quadrature.size(); ++q) {
    rho_t[q] = factor * rho_t[q] + factor_t * rho[q];
    rho[q] *= factor;
  }
}

}  // namespace atwood::terms
