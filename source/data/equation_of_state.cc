#include "atwood/data/equation_of_state.h"

#include "atwood/base/timers.h"

namespace atwood {

EquationOfState::EquationOfState(const Space& space, const Model& model, const Problem& problem)
    : space_(space),
      problem_(problem),
      law_(problem.fluid.density ? &*problem.fluid.density : nullptr),
      laws_(space, model, problem),
      scratch_(space.element().cell_quadrature.size()) {
  if (law_ == nullptr || !law_->is_affine() || law_->depends_on_position() || law_->depends_on_time())
    return;
  // So far away, the constant is lost in the round-off, whatever the units.
  constexpr double far = 0x1p200;
  std::vector<double> scalars(problem.tracers.size());
  Expression::Arguments arguments;
  arguments.scalars = scalars.data();
  coefficients_ = {law_->scalar(arguments)};
  for (double& scalar : scalars) {
    scalar = far;
    coefficients_.push_back((law_->scalar(arguments) - coefficients_[0]) / far);
    scalar = 0;
  }
}

void EquationOfState::load(int batch, int face, double time, const State& state) {
  laws_.load(*law_, "density", PointLaws::Sign::any, batch, state, time, face);
}

void EquationOfState::apply(double time, State& state) {
  if (law_ == nullptr)
    return;
  const Timer timer(Task::data);
  if (coefficients_.empty())
    return space_.communicator().collectively([&] { apply_by_points(time, state); });
  const auto combine = [&](auto* density, int n_modes) {
    for (int i = 0; i < n_modes; ++i) {
      density[i] = i == 0 ? coefficients_[0] : 0;
      for (std::size_t field = 1; field < coefficients_.size(); ++field)
        density[i] += coefficients_[field] * density[field * n_modes + i];
    }
  };
  const Layout& layout = space_.layout();
  for (int b = 0; b < space_.n_batches(); ++b)
    combine(state.cells(b) + layout.cell_density.first, layout.cell_density.size);
  for (int face = 0; face < static_cast<int>(space_.mesh().faces().size()); ++face)
    combine(state.face(face) + layout.face_density.first, layout.face_density.size);
}

void EquationOfState::apply_by_points(double time, State& state) {
  const Layout& layout = space_.layout();
  const Polynomials& polynomials = space_.element().polynomials(space_.element().degree);
  for (int b = 0; b < space_.n_batches(); ++b) {
    load(b, PointLaws::in_cell, time, state);
    polynomials.cell.project(laws_.values().data(), scratch_.data());
    for (int i = 0; i < layout.cell_density.size; ++i)
      state.cells(b)[layout.cell_density.first + i] = scratch_[i][0];
    for (int f = 0; f < space_.batch(b).n_faces(); ++f) {
      load(b, f, time, state);
      polynomials.face.project(laws_.values().data(), scratch_.data());
      for (int lane = 0; lane < lanes; ++lane)
        for (int m = 0; m < layout.face_density.size; ++m)
          state.face(space_.batch(b).faces[f].indices[lane])[layout.face_density.first + m] =
              lanes_of(scratch_[m][0])[lane];
    }
  }
}

ByBatch<Simd> EquationOfState::slopes(int field, double time, const State& state) {
  ByBatch<Simd> result(space_.n_batches(),
                       Simd(field > 0 && !coefficients_.empty() ? coefficients_[field] : 0));
  if (law_ == nullptr || !coefficients_.empty() || !problem_.uses(*law_, field))
    return result;
  const Transform& transform = space_.element().polynomials(space_.element().degree).cell;
  for (int b = 0; b < space_.n_batches(); ++b) {
    load(b, PointLaws::in_cell, time, state);
    transform.project(laws_.slopes(Slope::first_field + field).data(), scratch_.data());
    result[b] = scratch_[0][0];
  }
  return result;
}

void EquationOfState::weigh_flux(int field, int batch, int face, double time, const State& state,
                                 Vector3* modes) {
  if (law_ == nullptr)
    return;
  const Polynomials& polynomials = space_.element().polynomials(space_.element().degree);
  const Transform& transform = face == PointLaws::in_cell ? polynomials.cell : polynomials.face;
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
