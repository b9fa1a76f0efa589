#pragma once

#include "atwood/api/discretization.h"
#include "atwood/space/calculus.h"

namespace atwood {
/// What a program sees of the flow at one time.
struct Solution {
  /// Loads `view`, which must be of the same space.
  static Solution of(const DiscreteSolution& solution, Discretization& view) {
    view.load(solution);
    return {view,  solution.state,   solution.rate,          solution.time(),
            &view, &solution.solved, solution.cell_pressures};
  }

  /// For Pressure, say. Collective.
  operator DiscreteSolution() const {
    DiscreteSolution result(discretization.equations(), state, rate, time, unlimited);
    result.cell_pressures = cell_pressures;
    return result;
  }

  void get_modes(int batch, CellModes& modes) const {
    atwood::get_modes(discretization, state, batch, modes);
  }

  /// Those of a transported field, to the element's degree. Layout has the names.
  const Simd* field_modes(int batch, int field) const {
    return state.cells(batch) + discretization.layout().cell_field(field).first;
  }

  /// The state as the equations left it, for pressures and fluxes. In `state` the cells' means are within
  /// bounds.
  const State& solved_state() const { return unlimited != nullptr ? *unlimited : state; }

  /// Makes the batches hold the viscosity, the force and the boundary data of this solution. They do so
  /// already when a program is given it. Collective.
  void update_data() const {
    if (data != nullptr)
      data->load(*this);
  }

  const Discretization& discretization;
  const State& state;
  Rate rate;
  double time;
  Discretization* data = nullptr;    ///< Null if the batches' data are not to change.
  const State* unlimited = nullptr;  ///< Null if that is `state`.
  DiscreteSolution::CellPressures cell_pressures = {};
};
}  // namespace atwood
