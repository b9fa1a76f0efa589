#include "atwood/adapt/families.h"

#include "atwood/element/children.h"

namespace atwood {

Families::Families(const Element& element) {
  for (int child = 0; child < element.shape.n_vertices(); ++child)
    restrictions_.push_back(restriction_to_child(element.shape, element.velocity_degree, child));
}

// The matrices are upper triangular.
void Families::to_child(int child, int n_modes, int stride, const double* parent, double* result) const {
  for (int i = 0; i < n_modes; ++i) {
    double sum = 0;
    for (int j = i; j < n_modes; ++j)
      sum += restrictions_[child](i, j) * parent[j * stride];
    result[i * stride] = sum;
  }
}

void Families::to_parent(int child, int n_modes, int stride, const double* modes, double* result) const {
  for (int j = n_modes - 1; j >= 0; --j) {
    double sum = 0;
    for (int i = 0; i <= j; ++i)
      sum += restrictions_[child](i, j) * modes[i * stride];
    result[j * stride] = sum / n_children();
  }
}

}  // namespace atwood
