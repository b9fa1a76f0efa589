// Rough measures of a state, cell by cell, that steer the solver. All but schur_models are collective.

#pragma once

#include "atwood/data/linearization.h"
#include "atwood/linear/saddle_point_solver.h"
#include "atwood/model/model.h"
#include "atwood/space/space.h"

namespace atwood {
/// The largest share of a cell's volume that flows out of it in unit time, by the faces' mean velocities.
double courant_rate(const Space& space, const State& state);

/// Whether any cell's velocity is not exactly zero.
bool has_motion(const Space& space, const State& state);

/// The root mean square, over the faces, of the difference between two states' face velocities, by their
/// first and last modes.
double face_velocity_distance(const Space& space, const State& a, const State& b);

/// The root mean square of a velocity, with the cells of `state` weighted by their density.
double energy_norm(const Space& space, const Model& model, const State& velocity, const State& state);

PerField field_scales(const Model& model);

/// The width of each field's range, which is all that advection acts on. The velocity's entry is zero.
PerField field_contrasts(const Model& model);

/// Those that depend on the user's laws.
struct CellMeasures {
  /// The largest kinematic viscosity over the square of a cell's thickness.
  double viscous_rate() const;

  /// The same for the diffusivities of some fields.
  double diffusive_rate(const Selection& fields) const;

  /// The fastest of all that damps: viscosity, diffusion, drag and reactions.
  double damping_rate() const;

  /// About the factor by which the split iteration amplifies an error, through the force that these fields
  /// exert and their response to the flow: the square of the buoyancy frequency times the step.
  double coupling_strength(const Selection& fields, double step) const;

  double least_kinematic_viscosity() const;

  /// The largest ratio of the upwinding to the viscous penalty on a face.
  double cell_reynolds_number() const;

  /// The error in the velocity that the round-off of pressure and weight causes in a stage. The pressure
  /// counts as larger by `hidden_pressure`.
  double pressure_noise(double rate_shift, double hidden_pressure) const;

  std::vector<SchurModel> schur_models(double rate_shift) const;

  const Space& space;
  const Model& model;
  const Data& data;
  const Linearization& linearization;
  const State& state;
};
}  // namespace atwood
