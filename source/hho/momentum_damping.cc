#include "atwood/hho/momentum_damping.h"

#include "atwood/base/timers.h"

namespace atwood {

MomentumDamping::MomentumDamping(const Discretization& discretization)
    : discretization_(discretization),
      n_points_(discretization.element().face_quadrature.size()),
      noted_means_(discretization.n_batches()),
      noted_(discretization.element()),
      present_(noted_),
      local_(discretization.make_local()),
      local_ties_(static_cast<std::size_t>(discretization.layout().most_faces) * n_points_),
      local_noted_ties_(local_ties_),
      modes_(discretization.layout().face_velocity.size()),
      product_(modes_) {}

void MomentumDamping::find_ties(const State& state, const Rate& rate) {
  const Timer timer(Task::residual);
  ties_.assign(discretization_.mesh().faces().size() * n_points_, 0);
  for (int b = 0; b < discretization_.n_batches(); ++b) {
    discretization_.gather(b, Unknowns::flow, state, rate, local_);
    discretization_.weak_form().face_ties(local_, local_ties_.data());
    Discretization::add_to_faces(*local_.batch, local_ties_.data(), n_points_, n_points_, ties_.data(),
                                 n_points_);
  }
  discretization_.mesh().sum_shared(ties_.data(), n_points_, n_points_);
}

void MomentumDamping::note_jacobian(const State& state, const Rate& rate) {
  find_ties(state, rate);
  noted_ties_ = ties_;
  for (int b = 0; b < discretization_.n_batches(); ++b)
    noted_means_[b] = mean_density(state.cells(b));
}

Simd MomentumDamping::mean_density(const Simd* cell) const {
  return max(cell[discretization_.layout().cell_density.first],
             Simd(discretization_.formulation().density_range[0]));
}

void MomentumDamping::update(const State& state, const Rate& rate) {
  find_ties(state, rate);
  for (std::size_t i = 0; i < ties_.size(); ++i)
    ties_[i] = std::max(ties_[i], noted_ties_[i]);
}

void MomentumDamping::apply(const LocalState& local, Simd* rows) {
  const Layout& layout = discretization_.layout();
  const Simd factor =
      min(noted_means_[local.batch->first_cell / lanes] / mean_density(local.values.data()), Simd(1));
  for (int i = 0; i < layout.cell_velocity.size; ++i)
    rows[i] *= factor;
  Discretization::gather_faces(*local.batch, ties_.data(), n_points_, n_points_, local_ties_.data(),
                               n_points_);
  Discretization::gather_faces(*local.batch, noted_ties_.data(), n_points_, n_points_,
                               local_noted_ties_.data(), n_points_);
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
