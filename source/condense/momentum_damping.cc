#include "atwood/condense/momentum_damping.h"

#include "atwood/base/timers.h"

namespace atwood {

MomentumDamping::MomentumDamping(Equations& equations)
    : equations_(equations),
      space_(equations.space()),
      n_points_(space_.element().face_quadrature.size()),
      noted_means_(space_.n_batches()),
      noted_(space_.element()),
      present_(noted_),
      gather_(space_, equations.model()),
      local_ties_(static_cast<std::size_t>(space_.layout().most_faces) * n_points_),
      local_noted_ties_(local_ties_),
      modes_(space_.layout().face_velocity.size()),
      product_(modes_) {}

void MomentumDamping::find_ties(const State& state, const Rate& rate, const Data& data) {
  const Timer timer(Task::residual);
  ties_.assign(space_.mesh().faces().size() * n_points_, 0);
  for (int b = 0; b < space_.n_batches(); ++b) {
    equations_.weak_form().face_ties(gather_(b, Unknowns::flow, state, rate, data), local_ties_.data());
    Space::add_to_faces(space_.batch(b), local_ties_.data(), n_points_, n_points_, ties_.data(), n_points_);
  }
  space_.mesh().sum_shared(ties_.data(), n_points_, n_points_);
}

void MomentumDamping::note_jacobian(const State& state, const Rate& rate, const Data& data) {
  find_ties(state, rate, data);
  noted_ties_ = ties_;
  for (int b = 0; b < space_.n_batches(); ++b)
    noted_means_[b] = mean_density(state.cells(b));
}

Simd MomentumDamping::mean_density(const Simd* cell) const {
  return max(cell[space_.layout().cell_density.first], Simd(equations_.model().range(0)[0]));
}

void MomentumDamping::update(const State& state, const Rate& rate, const Data& data) {
  find_ties(state, rate, data);
  for (std::size_t i = 0; i < ties_.size(); ++i)
    ties_[i] = std::max(ties_[i], noted_ties_[i]);
}

void MomentumDamping::apply(const LocalState& local, Simd* rows) {
  const Layout& layout = space_.layout();
  const Simd factor = min(noted_means_[local.batch->index()] / mean_density(local.values.data()), Simd(1));
  for (int i = 0; i < layout.cell_velocity.size; ++i)
    rows[i] *= factor;
  Space::gather_faces(*local.batch, ties_.data(), n_points_, n_points_, local_ties_.data(), n_points_);
  Space::gather_faces(*local.batch, noted_ties_.data(), n_points_, n_points_, local_noted_ties_.data(),
                      n_points_);
  for (int f = 0; f < local.batch->n_faces(); ++f) {
    noted_.assemble(&local_noted_ties_[f * n_points_]);
    present_.assemble(&local_ties_[f * n_points_]);
    present_.factorize();
    for (int a = 0; a < layout.dimension; ++a) {
      Simd* component = rows + layout.face_start(f) + a;
      for (std::size_t m = 0; m < modes_.size(); ++m)
        modes_[m] = component[layout.face_velocity[m]];
      present_.solve(modes_.data());
      noted_.multiply(modes_.data(), product_.data());
      for (std::size_t m = 0; m < modes_.size(); ++m)
        component[layout.face_velocity[m]] = product_[m];
    }
  }
}

}  // namespace atwood
