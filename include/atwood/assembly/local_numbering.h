#pragma once

#include <deal.II/fe/fe.h>

#include <vector>

namespace atwood::assembly {

/// The degrees of freedom of the DoFHandler's element, by field. FiniteElement would search for each.
template <int dim>
class LocalNumbering {
 public:
  /// The element's components in the cell. The velocity has the first `dim`, and the faces have the same
  /// again.
  static constexpr unsigned density = dim, pressure = dim + 1;

  explicit LocalNumbering(const dealii::FiniteElement<dim>& element)
      : size_(element.n_dofs_per_cell()), dofs_(element.n_components()) {
    for (unsigned dof = 0; dof < size_; ++dof) {
      const auto [component, shape] = element.system_to_component_index(dof);
      dofs_[component].resize(std::max<std::size_t>(dofs_[component].size(), shape + 1));
      dofs_[component][shape] = dof;
    }
  }

  unsigned size() const { return size_; }
  unsigned n_in_cell(unsigned component) const { return dofs_[component].size(); }
  unsigned n_on_face(unsigned component) const { return dofs_[n_components + component].size() / (2 * dim); }
  unsigned in_cell(unsigned component, unsigned shape) const { return dofs_[component][shape]; }
  unsigned on_face(unsigned face, unsigned component, unsigned shape) const {
    return dofs_[n_components + component][face * n_on_face(component) + shape];
  }

 private:
  static constexpr unsigned n_components = dim + 2;

  unsigned size_;
  std::vector<std::vector<unsigned>> dofs_;
};

}  // namespace atwood::assembly
