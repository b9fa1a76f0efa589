#include "atwood/data/initial_state.h"

#include "atwood/data/checked_values.h"
#include "atwood/space/cell_modes.h"
#include "atwood/space/curvature.h"
#include "atwood/space/faces.h"
#include "atwood/space/projector.h"

namespace atwood {

State project_initial_conditions(const Space& space, const Problem& problem) {
  const InitialConditions& initial = problem.initial;
  const std::vector<TransportedField> fields = problem.transported();
  const Mesh& mesh = space.mesh();
  const Element& element = space.element();
  const Quadrature quadrature = element.data_quadrature(element.shape);
  Projector projector(quadrature, element.velocity_degree);
  std::vector<Vector3> modes(projector.n_modes());
  State state = space.make_state();

  mesh.communicator().collectively([&] {
    for (int b = 0; b < space.n_batches(); ++b) {
      const Batch& batch = space.batch(b);
      const auto position = [&](int lane, const Point& xi) {
        return mesh.cells()[batch.cell(lane)].position_of(xi);
      };
      for (int index = fields[0].is_derived ? 1 : 0; index < static_cast<int>(fields.size()); ++index) {
        projector.project(
            [&](int lane, const Point& xi) {
              return field_value(fields[index], fields[index].initial, {position(lane, xi)},
                                 mesh.dimension());
            },
            modes.data());
        const Layout::Range range = space.layout().cell_field(index);
        for (int i = 0; i < range.size; ++i)
          state.cells(b)[range.first + i] = modes[i][0];
        if (batch.curvature) {
          std::vector<Simd> values;
          for (const Vector3& value : projector.values())
            values.push_back(value[0]);
          batch.set_mean(true_mean(mesh, batch, quadrature, values), state.cells(b) + range.first);
        }
      }

      if (initial.velocity.is_zero())
        continue;
      projector.project(
          [&](int lane, const Point& xi) {
            return finite_value(initial.velocity, {position(lane, xi)}, mesh.dimension());
          },
          modes.data());
      VelocityExpansion(space.element()).fit(batch, modes, state.cells(b));
    }
  });
  average_traces(space, state);
  return state;
}

}  // namespace atwood
