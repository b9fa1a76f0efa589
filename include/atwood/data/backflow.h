#pragma once

#include <vector>
#include "atwood/data/data.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"
#include "atwood/space/space.h"

namespace atwood {

/// What passes the boundaries in one state calls for this.
struct Openings {
  /// The traction boundaries that are set to get no drag, although more enters than viscosity can absorb.
  std::vector<int> unguarded_inlets;
  /// Those on which the automatic drag changes the flow.
  std::vector<int> disturbed_inlets;
  Data::Part<std::vector<Drag>> drags;
};

/// Chooses the drag on fluid that enters through traction boundaries.
///
/// Such fluid brings kinetic energy for which nothing pays, so the flow can run away. The full drag takes
/// that energy out, but would falsify every flow that is right without it. So each boundary gets as much as
/// its flow calls for: a continuous function of the state and the data, which doc/method/backflow.md gives.
/// All calls are collective.
class Backflow {
 public:
  Backflow(const Space& space, const Model& model, const Problem& problem);

  Openings examine(double time, const State& state, const BoundaryValues& given,
                   const Coefficients& viscosity);

 private:
  /// Integrals over one boundary. The tangential velocity is P u.
  struct Flow {
    double inflow, outflow;
    double energy_in, energy_out;  ///< Twice the fluxes of kinetic energy.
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

  struct Opening {
    struct Face {
      AffineMap map;
      Point normal;
    };

    std::vector<Face> faces;  ///< On this rank.
    double area = 0, width = 0;
    double free_wavenumber = 0, free_flux = 0;  ///< As in Drag.
  };

  bool has_mode(std::size_t boundary, BoundaryCondition::Backflow mode) const;
  void find_free_fluxes(double time);
  std::vector<Flow> integrate(const State& state, const BoundaryValues& given,
                              const Coefficients& viscosity) const;
  /// The share of the entering kinetic energy by which a flow between open boundaries would speed itself up.
  double self_feeding(const std::vector<Flow>& flows) const;
  static Weights weigh(const Flow& sums, double net_energy_share);
  std::vector<Drag> spread(const std::vector<Weights>& weights) const;

  const Space& space_;
  const Model& model_;
  const Problem& problem_;
  Point force_;                                ///< About the body force.
  std::vector<Opening> openings_;              ///< For each boundary; empty in a closed domain.
  std::optional<double> time_;                 ///< Of their free fluxes.
  std::vector<int> batches_;                   ///< Those with a face through which fluid may pass.
  Data::Part<std::vector<Drag>> least_drags_;  ///< With their stiffness alone.
};

}  // namespace atwood
