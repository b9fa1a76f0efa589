#include "atwood/space/faces.h"

#include <algorithm>

#include "atwood/space/cell_modes.h"
#include "atwood/space/traces.h"

namespace atwood {

void average_traces(const Space& space, State& state) {
  const Mesh& mesh = space.mesh();
  std::fill(state.face(0), state.face(static_cast<int>(mesh.faces().size())), 0.);
  state.driving_force = {};
  const Layout& layout = space.layout();
  const Polynomials& polynomials = space.element().polynomials(space.element().degree);
  const Polynomials& velocity_space = space.element().polynomials(space.element().velocity_degree);
  std::vector<Vector3> velocity(velocity_space.cell.n_modes());
  std::vector<Vector3> trace(velocity_space.face.n_modes());
  std::vector<Simd> local(layout.local_size(), Simd(0));
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    VelocityExpansion(space.element()).expand(batch, state.cells(b), velocity.data());
    for (int f = 0; f < batch.n_faces(); ++f) {
      Simd* face = &local[layout.face_start(f)];
      take_trace(batch, velocity_space, f, velocity.data(), trace.data());
      for (int m = 0; m < polynomials.face.n_modes(); ++m)
        std::copy_n(&trace[m][0], layout.dimension, face + layout.face_velocity[m]);
      for (int field = 0; field < layout.n_transported(); ++field)
        take_trace(batch, polynomials, f, state.cells(b) + layout.cell_field(field).first,
                   face + layout.face_field(field).first);
    }
    Space::add_to_faces(batch, &local[layout.cell_size], layout.face_size, layout.face_size, state.face(0),
                        layout.face_size);
  }
  mesh.sum_shared(state.face(0), layout.face_size, layout.face_size);
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    for (int i = 0; mesh.faces()[face].boundary == Mesh::interior && i < layout.face_size; ++i)
      state.face(face)[i] /= 2;
}

void copy_faces_from_owners(const Space& space, State& state) {
  const Mesh& mesh = space.mesh();
  const int size = space.layout().face_size;
  for (int face = mesh.n_owned_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    std::fill_n(state.face(face), size, 0.);
  mesh.sum_shared(state.face(0), size, size);
}

void share_known_faces(const Space& space, std::vector<double>& is_known, State& state) {
  const Mesh& mesh = space.mesh();
  const int size = space.layout().face_size;
  for (int face = mesh.n_private_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    if (is_known[face] == 0)
      std::fill_n(state.face(face), size, 0.);
  mesh.sum_shared(state.face(0), size, size);
  mesh.sum_shared(is_known.data(), 1, 1);
  for (int face = mesh.n_private_faces(); face < static_cast<int>(mesh.faces().size()); ++face)
    for (int i = 0; is_known[face] > 1 && i < size; ++i)
      state.face(face)[i] /= 2;
}

void average_velocity_traces(const Space& space, State& state) {
  const Layout& layout = space.layout();
  State averaged = state;
  average_traces(space, averaged);
  for (int face = 0; face < static_cast<int>(space.mesh().faces().size()); ++face)
    for (const int first : layout.face_velocity)
      std::copy_n(averaged.face(face) + first, layout.dimension, state.face(face) + first);
}

void center_pressure(const Space& space, State& state) {
  if (space.has_open_boundary())
    return;
  const Mesh& mesh = space.mesh();
  const int entry = space.layout().face_pressure[0];
  double sum = 0;
  for (int face = 0; face < mesh.n_owned_faces(); ++face)
    sum += state.face(face)[entry];
  const double mean = mesh.communicator().sum(sum) / static_cast<double>(mesh.n_global_faces());
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    state.face(face)[entry] -= mean;
}

}  // namespace atwood
