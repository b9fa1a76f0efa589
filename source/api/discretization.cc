#include <stdexcept>

#include "atwood/api/discretization.h"
#include "atwood/form/gather.h"

namespace atwood {
Discretization::Discretization(const Space& space)
    : Space(space), cell_batches_(space.batches().begin(), space.batches().end()) {
  formulation_.fields.resize(layout().n_transported());
}

void Discretization::load(const DiscreteSolution& solution) {
  loaded_.emplace(Loaded{solution.equations, solution.data});
  formulation_ = Formulation(solution.model, solution.data, solution.solved.driving_force);
  for (CellBatch& batch : cell_batches_)
    batch.load(solution.model.options, solution.data);
}

const Discretization::Loaded& Discretization::loaded() const {
  if (!loaded_)
    throw std::logic_error("there are no equations before the run");
  return *loaded_;
}

std::vector<Discretization::Pair> Discretization::products(const State& state,
                                                           const std::vector<const State*>& others) const {
  std::vector<Pair> result;
  for (const PerField& product : field_products(state, others))
    result.push_back({product[0], product[1]});
  return result;
}

Discretization::Pair Discretization::norms(const State& state) const {
  const PerField all = field_norms(state);
  return {all[0], all[1]};
}

void Discretization::gather(int batch, const Selection& selection, const State& state, const Rate& rate,
                            LocalState& local) const {
  local = Gatherer(*this, equations().model())(batch, selection, state, rate, loaded().data);
}
}  // namespace atwood
