#include "atwood/hho/equation_of_state.h"

#include "atwood/base/timers.h"

namespace atwood {

EquationOfState::EquationOfState(Discretization& discretization, const Problem& problem)
    : discretization_(discretization),
      problem_(problem),
      law_(problem.fluid.density.value()),
      laws_(discretization, problem),
      scratch_(discretization.element().cell_quadrature.size()) {
  if (!law_.is_affine() || law_.depends_on_position() || law_.depends_on_time())
    return;
  // So far away, the constant is lost in the round-off, whatever the units.
  constexpr double far = 0x1p200;
  std::vector<double> scalars(problem.tracers.size());
  Expression::Arguments arguments;
  arguments.scalars = scalars.data();
  coefficients_ = {law_.scalar(arguments)};
  for (double& scalar : scalars) {
    scalar = far;
    coefficients_.push_back((law_.scalar(arguments) - coefficients_[0]) / far);
    scalar = 0;
  }
}

void EquationOfState::load(int batch, int face, double time, const State& state) {
  laws_.load(law_, "density", PointLaws::Sign::any, batch, state, time, face);
}

void EquationOfState::apply(double time, State& state) {
  const Timer timer(Task::data);
  if (coefficients_.empty())
    return discretization_.communicator().collectively([&] { apply_by_points(time, state); });
  const auto combine = [&](auto* density, int n_modes) {
    for (int i = 0; i < n_modes; ++i) {
      density[i] = i == 0 ? coefficients_[0] : 0;
      for (std::size_t field = 1; field < coefficients_.size(); ++field)
        density[i] += coefficients_[field] * density[field * n_modes + i];
    }
  };
  const Layout& layout = discretization_.layout();
  for (int b = 0; b < discretization_.n_batches(); ++b)
    combine(state.cells(b) + layout.cell_density.first, layout.cell_density.size);
  for (int face = 0; face < static_cast<int>(discretization_.mesh().faces().size()); ++face)
    combine(state.face(face) + layout.face_density.first, layout.face_density.size);
}

void EquationOfState::apply_by_points(double time, State& state) {
  const Layout& layout = discretization_.layout();
  const Polynomials& space = discretization_.element().polynomials(discretization_.element().degree);
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    load(b, PointLaws::in_cell, time, state);
    space.cell.project(laws_.values().data(), scratch_.data());
    for (int i = 0; i < layout.cell_density.size; ++i)
      state.cells(b)[layout.cell_density.first + i] = scratch_[i][0];
    for (int f = 0; f < discretization_.batch(b).n_faces(); ++f) {
      load(b, f, time, state);
      space.face.project(laws_.values().data(), scratch_.data());
      for (int lane = 0; lane < lanes; ++lane)
        for (int m = 0; m < layout.face_density.size; ++m)
          state.face(discretization_.batch(b).faces[f].indices[lane])[layout.face_density.first + m] =
              lanes_of(scratch_[m][0])[lane];
    }
  }
}

void EquationOfState::linearize(double time, const State& state) {
  const Polynomials& space = discretization_.element().polynomials(discretization_.element().degree);
  for (int b = 0; b < discretization_.n_batches(); ++b)
    for (int field = 1; field < discretization_.layout().n_transported(); ++field) {
      Simd& slope = discretization_.batches()[b].fields[field].density_slope;
      if (!coefficients_.empty()) {
        slope = coefficients_[field];
      } else if (problem_.uses(law_, field)) {
        load(b, PointLaws::in_cell, time, state);
        space.cell.project(laws_.slopes(Slope::first_field + field).data(), scratch_.data());
        slope = scratch_[0][0];
      }
    }
}

void EquationOfState::weigh_flux(int field, int batch, int face, double time, const State& state,
                                 Vector3* modes) {
  const Polynomials& space = discretization_.element().polynomials(discretization_.element().degree);
  const Transform& transform = face == PointLaws::in_cell ? space.cell : space.face;
  if (!coefficients_.empty()) {
    for (int i = 0; i < transform.n_modes(); ++i)
      modes[i] = Simd(coefficients_[field]) * modes[i];
    return;
  }
  load(batch, face, time, state);
  const std::vector<Vector3>& slopes = laws_.slopes(Slope::first_field + field);
  transform.evaluate(modes, scratch_.data());
  for (std::size_t q = 0; q < slopes.size(); ++q)
    scratch_[q] = slopes[q][0] * scratch_[q];
  transform.project(scratch_.data(), modes);
}

}  // namespace atwood
