#include <gtest/gtest.h>

#include "atwood/space/calculus.h"
#include "atwood/space/faces.h"
#include "atwood/space/locate_largest.h"

#include "../support/sample_space.h"

namespace atwood {
namespace {

TEST(Space, ItsBoundaryFacesEncloseItsVolume) {
  for (const Shape shape : all_shapes) {
    const SampleMesh sample(graded_box(shape), 1);
    const Space space(sample.mesh, 1);
    double area = 0;
    for (const Batch& batch : space.batches())
      for (const Batch::Face& face : batch.faces)
        area += face.boundary ? reduce(batch.is_cell * face.boundary->is_velocity * face.area) : 0;
    EXPECT_NEAR(Communicator().sum(area), 2 * shape.dimension, 1e-13);
    EXPECT_NEAR(space.volume(), 1, 1e-13);
    EXPECT_FALSE(space.has_open_boundary());
  }
}

TEST(Space, EveryVelocityIsDivergenceFree) {
  for (const Shape shape : all_shapes) {
    const SampleMesh sample(graded_box(shape), 2);
    const Space space(sample.mesh, 2);
    State state = space.make_state();
    stir(space, 1, state);
    CellModes modes;
    get_modes(space, state, 0, modes);
    double largest = 0;
    for (const Tensor3& gradient : modes.gradient) {
      EXPECT_LT(hmax(abs(gradient[0][0] + gradient[1][1] + gradient[2][2])), 1e-11);
      largest = std::max(largest, hmax(abs(gradient[0][0])));
    }
    EXPECT_GT(largest, 1);
  }
}

TEST(Faces, TakeTheTracesOfAUniformField) {
  for (const Shape shape : all_shapes) {
    const SampleMesh sample(graded_box(shape), 1);
    const Space space(sample.mesh, 1, {"density", "dye"});
    State state = space.make_state();
    for (int b = 0; b < space.n_batches(); ++b)
      state.cells(b)[space.layout().cell_field(1).first] = 7;
    average_traces(space, state);
    for (int face = 0; face < static_cast<int>(sample.mesh.faces().size()); ++face)
      for (int i = 0; i < space.layout().face_size; ++i)
        EXPECT_NEAR(state.face(face)[i], i == space.layout().face_field(1).first ? 7 : 0, 1e-13);
  }
}

TEST(LocateLargest, FindsTheCellOnAnyRank) {
  const SampleMesh sample({"mesh/subdivisions=5"}, 0);
  const Space space(sample.mesh, 0);
  const auto [place, value] = locate_largest(space, [&](int b) {
    return Simd([&](int lane) {
      return -norm(sample.mesh.cells()[space.batch(b).cell(lane)].map.center() - Point(0.7, 0.9));
    });
  });
  EXPECT_LT(norm(place - Point(0.7, 0.9)), 1e-14);
  EXPECT_NEAR(value, 0, 1e-14);
}

}  // namespace
}  // namespace atwood
