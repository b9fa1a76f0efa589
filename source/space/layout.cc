#include "atwood/space/layout.h"

namespace atwood {

Layout::Layout(const Element& element, std::vector<std::string> transported, int most_faces)
    : field_names(std::move(transported)),
      dimension(element.shape.dimension),
      n_faces(element.shape.n_faces()),
      most_faces(std::max(most_faces, n_faces)),
      cell_velocity{0, element.velocity.adjoint.n_rows()},
      cell_density{cell_velocity.size, n_polynomials(dimension, element.degree)},
      face_density{face_flow_size(element.degree), n_polynomials(dimension - 1, element.degree)},
      face_pressure{0},
      cell_size(cell_velocity.size + n_transported() * cell_density.size),
      face_size(face_density.first + n_transported() * face_density.size) {
  int next = 1;
  for (int k = 0; k <= element.degree; ++k) {
    for (; static_cast<int>(face_velocity.size()) < n_polynomials(dimension - 1, k); next += dimension)
      face_velocity.push_back(next);
    for (; static_cast<int>(face_pressure.size()) < n_polynomials(dimension - 1, k + 1); ++next)
      face_pressure.push_back(next);
  }
}

Layout::Range Layout::in_cell(Unknowns unknowns) const {
  if (unknowns == Unknowns::all)
    return {0, cell_size};
  return unknowns == Unknowns::flow ? cell_velocity
                                    : Range{cell_density.first, cell_size - cell_density.first};
}

Layout::Range Layout::in_face(Unknowns unknowns) const {
  if (unknowns == Unknowns::all)
    return {0, face_size};
  return unknowns == Unknowns::flow ? Range{0, face_density.first}
                                    : Range{face_density.first, face_size - face_density.first};
}

int Layout::face_flow_size(int k) const {
  return dimension * n_polynomials(dimension - 1, k) + n_polynomials(dimension - 1, k + 1);
}

}  // namespace atwood
