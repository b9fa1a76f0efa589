#pragma once

#include "atwood/hho/discretization.h"
#include "atwood/linear/saddle_point_solver.h"

namespace atwood {

// Rough measures of a state, cell by cell, that steer the solver. All but schur_models are collective.

/// The largest share of a cell's volume that flows out of it in unit time, by the faces' mean velocities.
double courant_rate(const Discretization& discretization, const State& state);

/// Whether any cell's velocity is not exactly zero.
bool has_motion(const Discretization& discretization, const State& state);

/// The largest kinematic viscosity over the square of a cell's thickness.
double viscous_rate(const Discretization& discretization, const State& state);

/// The same for the diffusivities of some fields.
double diffusive_rate(const Discretization& discretization, const Selection& fields);

/// The fastest of all that damps: viscosity, diffusion, drag and reactions.
double damping_rate(const Discretization& discretization, const State& state);

/// About the factor by which the split iteration amplifies an error, through the force that these fields
/// exert and their response to the flow: the square of the buoyancy frequency times the step. The data must
/// be linearised.
double coupling_strength(const Discretization& discretization, const Selection& fields, const State& state,
                         double step);

double least_kinematic_viscosity(const Discretization& discretization, const State& state);

/// The root mean square, over the faces, of the difference between two states' face velocities, by
/// their first and last modes.
double face_velocity_distance(const Discretization& discretization, const State& a, const State& b);

/// The largest ratio of the upwinding to the viscous penalty on a face.
double cell_reynolds_number(const Discretization& discretization, const State& state);

/// The error in the velocity that the round-off of pressure and weight causes in a stage. The pressure counts
/// as larger by `hidden_pressure`.
double pressure_noise(const Discretization& discretization, const State& state, double rate_shift,
                      double hidden_pressure);

/// The root mean square of a velocity, with the cells of `state` weighted by their density.
double energy_norm(const Discretization& discretization, const State& velocity, const State& state);

std::vector<SchurModel> schur_models(const Discretization& discretization, const State& state,
                                     double rate_shift);

/// Those of the formulation.
PerField field_scales(const Discretization& discretization);

/// The width of each field's range, which is all that advection acts on. The velocity's entry is zero.
PerField field_contrasts(const Discretization& discretization);

/// The centre of the cell where a state's cell unknowns, in the given units, are largest or not finite.
Point place_of_largest(const Discretization& discretization, const State& state, const PerField& units);

/// The centre of the cell with the largest of one value for each cell of each batch, and that value. One
/// that is not a number counts as infinite.
std::pair<Point, double> locate_largest(const Discretization& discretization,
                                        const std::function<Simd(int)>& values);

}  // namespace atwood
