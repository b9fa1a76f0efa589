#pragma once

#include <functional>
#include <vector>

#include "atwood/form/equations.h"
#include "atwood/space/cell_modes.h"

namespace atwood {

/// A view of the flow at one time, for those who look at it.
struct DiscreteSolution {
  /// Writes the modes of the cells' pressures, batch after batch and without the ambient one. Collective.
  using CellPressures = std::function<void(const DiscreteSolution&, Simd*)>;

  /// Evaluates the data. `unlimited` is the state as the equations left it, if `shown` is another.
  /// Collective.
  DiscreteSolution(Equations& of, const State& shown, const Rate& with_rate, double at_time,
                   const State* unlimited = nullptr)
      : equations(of),
        space(of.space()),
        model(of.model()),
        state(shown),
        solved(unlimited != nullptr ? *unlimited : shown),
        rate(with_rate),
        data(of.evaluate(at_time, solved)) {}

  double time() const { return data.time(); }
  void get_modes(int batch, CellModes& modes) const { atwood::get_modes(space, state, batch, modes); }
  /// Those of a transported field, to the element's degree. Layout has the names.
  const Simd* field_modes(int batch, int field) const {
    return state.cells(batch) + space.layout().cell_field(field).first;
  }

  Equations& equations;
  const Space& space;
  const Model& model;
  const State& state;   ///< Its cells' means are within bounds.
  const State& solved;  ///< Its faces fit its cells, as pressures and fluxes need.
  Rate rate;
  Data data;
  CellPressures cell_pressures = {};  ///< Empty if the kernels are to find them.
};

/// The viscous stress for a viscosity of one.
inline Tensor3 unit_stress(const Options& options, const Tensor3& gradient) {
  return options.has_symmetric_stress ? gradient + transpose(gradient) : gradient;
}

/// The whole pressure of a solution. It costs one residual.
class Pressure {
 public:
  /// Collective. With `is_closed`, the mean is zero.
  Pressure(const DiscreteSolution& solution, bool is_closed);

  /// To the element's degree.
  const Simd* cell_modes(int batch) const { return &modes_[batch * n_modes_]; }
  /// To one degree more.
  double face_mode(int face, int mode) const;

 private:
  const Layout& layout_;
  State faces_;  ///< With the ambient pressure.
  std::size_t n_modes_;
  std::vector<Simd> modes_;
  double mean_ = 0;
};

}  // namespace atwood
