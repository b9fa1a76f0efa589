#pragma once

#include "atwood/hho/solution.h"
#include "atwood/problem/problem.h"

namespace atwood {

/// Sets the drag on fluid that enters through traction boundaries.
///
/// Such fluid brings kinetic energy for which nothing pays, so the flow can run away. The full drag takes
/// that energy out, but would falsify every flow that is right without it. So each boundary gets as much as
/// its flow calls for; doc/method.md has the rules. All calls are collective.
class Backflow {
 public:
  /// The tractions are examined up to `end_time`.
  Backflow(Discretization& discretization, const Problem& problem, double end_time);

  void update(const State& state);
  /// The traction boundaries that get no drag, although more enters than viscosity can absorb.
  const std::vector<int>& unguarded_inlets() const { return unguarded_inlets_; }
  /// Those on which the automatic drag changes the flow.
  const std::vector<int>& disturbed_inlets() const { return disturbed_inlets_; }
  /// From now on damps the unguarded ones whose inflow has outrun the flow inside, and returns them.
  std::vector<int> catch_runaways(const State& state);
  /// Those so far.
  const std::vector<int>& runaways() const { return runaways_; }
  void damp_runaway(int boundary);

 private:
  /// Integrals over one boundary. The tangential velocity is P u.
  struct Sums {
    double inflow, outflow;
    double energy_in, energy_out;
    double square, tangential_square;
    std::array<double, 3> tangential;
    std::array<std::array<double, 3>, 3> projector;
    double area, stiff_area;
    double n_fast_faces;
    double power;  ///< Of the traction.
  };
  struct Weights {
    double normal = 0, tangential = 0;
    Point drift;
    double disturbance = 0;
  };

  std::vector<Sums> integrate(const State& state);
  /// Whether the flow between open boundaries speeds up on the kinetic energy that it brings in.
  bool feeds_itself();
  static Weights weigh(const Sums& sums, double net_energy_share);

  Discretization& discretization_;
  const Problem& problem_;
  std::vector<BoundaryCondition::Backflow> modes_;  ///< For each boundary.
  std::vector<double> free_wavenumbers_;
  std::vector<int> batches_;  ///< Those with a face through which fluid may pass.
  std::vector<int> unguarded_inlets_;
  std::vector<int> disturbed_inlets_;
  std::vector<double> fastest_inflows_;  ///< For each boundary, on this rank.
  std::vector<int> runaways_;
  std::vector<Sums> sums_;  ///< Of the last update.
  double last_inflow_ = std::numeric_limits<double>::infinity();
  double head_of_force_ = 0;  ///< About the pressure that the body force could build up.
};

}  // namespace atwood
