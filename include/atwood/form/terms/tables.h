#pragma once

#include "atwood/element/diffusion.h"
#include "atwood/space/layout.h"

#include <optional>

namespace atwood::terms {
template <int dim>
using Vector = Tuple<Simd, dim>;
/// In a gradient the first index is the derivative's.
template <int dim>
using Tensor = Tuple<Vector<dim>, dim>;

/// The library's max carries an attribute that keeps it from being inlined.
inline Simd larger(Simd a, const Simd& b) {
  where(a < b, a) = b;
  return a;
}

/// The polynomial spaces of the scheme of degree k, and their sizes.
class Tables {
 public:
  Tables(const Element& of_element, const Layout& with_layout) : element(of_element), layout(with_layout) {}

  /// Made when it is first needed.
  const Operator& diffusion() const {
    if (!diffusion_)
      diffusion_ = diffusion_operator(element.shape, element.degree);
    return *diffusion_;
  }

  /// In Simd numbers, enough for any term.
  std::size_t scratch_size() const {
    return std::size_t{16} * layout.dimension * (n_points + n_velocity_modes + layout.most_faces * m_k);
  }

  const Element& element;
  const Layout& layout;

  const Polynomials& k_minus_1 = element.polynomials(element.degree - 1);
  const Polynomials& k = element.polynomials(element.degree);
  const Polynomials& k_plus_1 = element.polynomials(element.degree + 1);
  const Polynomials& velocity_space = element.polynomials(element.velocity_degree);
  const Polynomials& gradient_space = element.polynomials(element.velocity_degree - 1);

  const int n_k = k.cell.n_modes();
  const int m_k = k.face.n_modes();
  const int m_k_plus_1 = k_plus_1.face.n_modes();
  const int n_velocity_modes = velocity_space.cell.n_modes();
  const int n_trace_modes = velocity_space.face.n_modes();
  const int n_points = element.cell_quadrature.size();
  const int n_face_points = element.face_quadrature.size();

 private:
  mutable std::optional<Operator> diffusion_;
};

/// A velocity, or what multiplies a test velocity: its modes in the cell, and those of its trace face after
/// face.
template <int dim>
struct Expansion {
  explicit Expansion(const Tables& tables)
      : modes(tables.n_velocity_modes),
        traces(tables.layout.most_faces * tables.n_trace_modes),
        n_trace_modes(tables.n_trace_modes) {}

  Vector<dim>* trace(int f) { return &traces[f * n_trace_modes]; }
  const Vector<dim>* trace(int f) const { return &traces[f * n_trace_modes]; }

  void clear() {
    std::fill(modes.begin(), modes.end(), Vector<dim>{});
    std::fill(traces.begin(), traces.end(), Vector<dim>{});
  }

  std::vector<Vector<dim>> modes, traces;
  std::size_t n_trace_modes;
};
}  // namespace atwood::terms
