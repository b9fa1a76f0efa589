#pragma once

#include "atwood/data/data.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// Integrals over one boundary. The tangential velocity is P u.
struct BoundaryFlow {
  double inflow, outflow;
  double energy_in, energy_out;
  double square, tangential_square;
  std::array<double, 3> tangential;
  std::array<std::array<double, 3>, 3> projector;
  double area, stiff_area;
  double n_fast_faces;
  double power;  ///< Of the traction.
};

/// What passes the boundaries in one state, and the drag that this calls for.
struct Openings {
  std::vector<BoundaryFlow> flows;      ///< For each boundary; empty in a closed domain.
  std::vector<double> fastest_inflows;  ///< Likewise, on this rank.
  /// The traction boundaries that get no drag, although more enters than viscosity can absorb.
  std::vector<int> unguarded_inlets;
  /// Those on which the automatic drag changes the flow.
  std::vector<int> disturbed_inlets;
  Data::Part<std::vector<Drag>> drags;
};

/// Chooses the drag on fluid that enters through traction boundaries.
///
/// Such fluid brings kinetic energy for which nothing pays, so the flow can run away. The full drag takes
/// that energy out, but would falsify every flow that is right without it. So each boundary gets as much as
/// its flow calls for; doc/method/backflow.md has the rules. All calls are collective.
class Backflow {
 public:
  /// The tractions are examined up to `end_time`.
  Backflow(const Space& space, const Model& model, const Problem& problem, double end_time);

  Openings examine(const State& state, const BoundaryValues& given, const Coefficients& viscosity) const;

  /// From now on damps the unguarded inlets whose inflow has outrun the flow inside, and returns them.
  std::vector<int> catch_runaways(const State& state, const Openings& openings);
  /// Those so far.
  const std::vector<int>& runaways() const { return runaways_; }
  void damp_runaway(int boundary);

 private:
  struct Weights {
    double normal = 0, tangential = 0;
    Point drift;
    double disturbance = 0;
  };

  /// Finds the flows and the fastest inflows.
  Openings integrate(const State& state, const BoundaryValues& given, const Coefficients& viscosity) const;
  std::vector<Drag> spread(const std::vector<Weights>& weights) const;
  /// Whether the flow between open boundaries speeds up on the kinetic energy that it brings in.
  bool feeds_itself(const std::vector<BoundaryFlow>& flows);
  static Weights weigh(const BoundaryFlow& sums, double net_energy_share);

  const Space& space_;
  const FlowScales& scales_;
  const Problem& problem_;
  std::vector<BoundaryCondition::Backflow> modes_;  ///< For each boundary.
  std::vector<double> free_wavenumbers_;
  std::vector<int> batches_;                   ///< Those with a face through which fluid may pass.
  Data::Part<std::vector<Drag>> least_drags_;  ///< With their stiffness alone.
  std::vector<int> runaways_;
  double last_inflow_ = std::numeric_limits<double>::infinity();
  double head_of_force_ = 0;  ///< About the pressure that the body force could build up.
};

}  // namespace atwood
