#include <gtest/gtest.h>

#include "atwood/solver/stage_solver.h"
#include "sample_system.h"

namespace atwood {
namespace {

TEST(SharedFaces, HaveTheSameBitsOnBothRanksAfterAStage) {
  SampleSystem sample(graded_box({2, false}) + Overrides{"fluid/gravity=0, -1"}, 2);
  const State base = sample.state;
  const int size = sample.space.layout().face_size;
  const int n_faces = static_cast<int>(sample.mesh.faces().size());
  State state = base;
  for (int face = sample.mesh.n_owned_faces(); face < n_faces; ++face)
    for (int i = 0; i < size; ++i)
      state.face(face)[i] += 1e-12;

  ASSERT_TRUE(sample.solver.solve({0.01, 0.01, base}, {1e-6, 1e-6}, state));

  State sum = state;
  sample.mesh.sum_shared(sum.face(0), size, size);
  for (int face = sample.mesh.n_private_faces(); face < n_faces; ++face)
    for (int i = 0; i < size; ++i)
      EXPECT_EQ(sum.face(face)[i], 2 * state.face(face)[i]);
}

}  // namespace
}  // namespace atwood
