#include "atwood/hho/initial_state.h"

#include "atwood/hho/checked_values.h"
#include "atwood/hho/curvature.h"
#include "atwood/hho/projector.h"
#include "atwood/hho/solution.h"
#include "atwood/hho/traces.h"

namespace atwood {

void fit_velocity(const Discretization& discretization, const CellBatch& batch, std::vector<Vector3> modes,
                  Simd* unknowns) {
  const VelocityExpansion expansion(discretization.element());
  const int n = discretization.layout().cell_velocity.size;
  std::vector<Simd> moments(n);
  expansion.test(batch, modes.data(), moments.data());

  std::vector<Simd> mass(static_cast<std::size_t>(n) * n);
  for (std::ptrdiff_t i = 0; i < n; ++i) {
    std::vector<Simd> unit(n, Simd(0));
    unit[i] = 1;
    expansion.expand(batch, unit.data(), modes.data());
    expansion.test(batch, modes.data(), &mass[i * n]);
  }
  invert(mass.data(), n, n);
  std::fill_n(unknowns, n, Simd(0));
  for (std::ptrdiff_t i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      unknowns[i] += mass[i * n + j] * moments[j];
}

void average_traces(const Discretization& discretization, State& state) {
  const Mesh& mesh = discretization.mesh();
  std::fill(state.face(0), state.face(static_cast<int>(mesh.faces().size())), 0.);
  state.driving_force = {};
  const Layout& layout = discretization.layout();
  const Polynomials& space = discretization.element().polynomials(discretization.element().degree);
  const Polynomials& velocity_space =
      discretization.element().polynomials(discretization.element().velocity_degree);
  const Solution solution{discretization, state, Rate::given(state), 0};
  CellModes modes;
  std::vector<Vector3> trace(velocity_space.face.n_modes());
  std::vector<Simd> local(layout.local_size(), Simd(0));
  for (int b = 0; b < discretization.n_batches(); ++b) {
    solution.get_modes(b, modes);
    const CellBatch& batch = discretization.batch(b);
    for (int f = 0; f < batch.n_faces(); ++f) {
      Simd* face = &local[layout.face_start(f)];
      take_trace(batch, velocity_space, f, modes.velocity.data(), trace.data());
      for (int m = 0; m < space.face.n_modes(); ++m)
        std::copy_n(&trace[m][0], layout.dimension, face + layout.face_velocity[m]);
      for (int field = 0; field < layout.n_transported(); ++field)
        take_trace(batch, space, f, solution.field_modes(b, field), face + layout.face_field(field).first);
    }
    Discretization::add_to_faces(batch, &local[layout.cell_size], layout.face_size, layout.face_size,
                                 state.face(0), layout.face_size);
  }
  mesh.sum_shared(state.face(0), layout.face_size, layout.face_size);
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    for (int i = 0; mesh.faces()[face].boundary == Mesh::interior && i < layout.face_size; ++i)
      state.face(face)[i] /= 2;
}

void copy_faces_from_owners(const Discretization& discretization, State& state) {
  const Mesh& mesh = discretization.mesh();
  const int size = discretization.layout().face_size;
  for (int face = mesh.n_owned_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    std::fill_n(state.face(face), size, 0.);
  mesh.sum_shared(state.face(0), size, size);
}

void share_known_faces(const Discretization& discretization, std::vector<double>& is_known, State& state) {
  const Mesh& mesh = discretization.mesh();
  const int size = discretization.layout().face_size;
  for (int face = mesh.n_private_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    if (is_known[face] == 0)
      std::fill_n(state.face(face), size, 0.);
  mesh.sum_shared(state.face(0), size, size);
  mesh.sum_shared(is_known.data(), 1, 1);
  for (int face = mesh.n_private_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    for (int i = 0; is_known[face] > 1 && i < size; ++i)
      state.face(face)[i] /= 2;
}

void average_velocity_traces(const Discretization& discretization, State& state) {
  const Layout& layout = discretization.layout();
  State averaged = state;
  average_traces(discretization, averaged);
  for (int face = 0; face < static_cast<int>(discretization.mesh().faces().size()); ++face)
    for (const int first : layout.face_velocity)
      std::copy_n(averaged.face(face) + first, layout.dimension, state.face(face) + first);
}

State project_initial_conditions(const Discretization& discretization, const Problem& problem) {
  const InitialConditions& initial = problem.initial;
  const std::vector<TransportedField> fields = problem.transported();
  const Mesh& mesh = discretization.mesh();
  const Element& element = discretization.element();
  const Quadrature quadrature = element.data_quadrature(element.shape);
  Projector projector(quadrature, element.velocity_degree);
  std::vector<Vector3> modes(projector.n_modes());
  State state = discretization.make_state();

  mesh.communicator().collectively([&] {
    for (int b = 0; b < discretization.n_batches(); ++b) {
      const CellBatch& batch = discretization.batch(b);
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
        const Layout::Range range = discretization.layout().cell_field(index);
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
      fit_velocity(discretization, batch, modes, state.cells(b));
    }
  });
  average_traces(discretization, state);
  return state;
}

}  // namespace atwood
