#include <gtest/gtest.h>

#include "atwood/bounds/conservation.h"
#include "atwood/data/boundary_laws.h"
#include "atwood/data/cell_laws.h"
#include "atwood/space/calculus.h"

#include "../support/sample_model.h"

namespace atwood {
namespace {

TEST(Conservation, AStageGainsWhatTheSourceGivesAtTheTimeOfItsData) {
  const SampleModel sample(graded_box({2, true}) + Overrides{"scalars/c/initial=1", "scalars/c/source=t"}, 1);
  CellLaws laws(sample.space, sample.model, sample.problem, sample.problem.transported());
  const Linearization linearization(sample.space.n_batches(), 2);
  const int mean = sample.space.layout().cell_field(1).first;

  for (const double time : {2., 3.}) {
    Data::Parts parts;
    parts.boundaries =
        BoundaryLaws(sample.space, sample.model, sample.problem, sample.problem.transported()).at(time);
    parts.sources = {nullptr, laws.source(1, time, sample.state)};
    State state = sample.state;
    for (int b = 0; b < sample.space.n_batches(); ++b)
      state.cells(b)[mean] += 0.25;

    Conservation{sample.space, sample.model, {time, parts}, linearization}.restore_integrals(sample.state,
                                                                                             0.1, state);
    double amount = 0;
    for (const Batch& batch : sample.space.batches())
      amount += integral(batch, state.cells(batch.index())[mean]);
    EXPECT_NEAR(Communicator().sum(amount), 1 + 0.1 * time, 1e-14);
  }
}

}  // namespace
}  // namespace atwood
