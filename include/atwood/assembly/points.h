// What a term of the weak form sees at a quadrature point, and where it leaves its result.
//
// The notation is the paper's. u, rho and p are the unknowns, and v, z and q their test functions. A name
// with _F belongs to the face, and one without to the cell. pi is the L2 projection onto the polynomials of
// degree k, in the cell or on the face. `Number` is double for a residual, and carries derivatives for a
// Jacobian.

#pragma once

#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>

#include <limits>

namespace atwood::assembly {

template <int dim, typename Number = double>
using Vector = dealii::Tensor<1, dim, Number>;
/// In a gradient, [i][j] is the derivative of component i along axis j.
template <int dim, typename Number = double>
using Tensor = dealii::Tensor<2, dim, Number>;

/// What is the same in all cells.
template <int dim>
struct Coefficients {
  int degree = 0;
  double time = 0;
  double viscosity = 0;
  Vector<dim> gravity;
  /// That of the ambient pressure, which p leaves out.
  Vector<dim> ambient_gradient;
  bool projects_advected_velocity = true;
  double density_stabilization = 0;
  double lowest_density = -std::numeric_limits<double>::infinity();
  /// Typical sizes, which give small numbers their units.
  double velocity_scale = 1, density_scale = 1;
};

/// What is the same at all points of a cell.
template <int dim, typename Number>
struct CellProperties {
  double volume = 0, diameter = 0;
  Number mean_density = 0;
  Number speed = 0;          ///< The root mean square of the linear part of u.
  Number crossing_rate = 0;  ///< The same in the cell's own coordinates, which run from 0 to 1.
};

enum class FaceType { interior, velocity, symmetry, traction };

/// The weights of the drag on fluid that enters through a traction boundary.
template <int dim>
struct Drag {
  double normal = 0, tangential = 0;
  double free_wavenumber = 0;  ///< Times the viscosity, the mass flux that meets no drag.
  Vector<dim> drift;           ///< The tangential velocity that meets none.
  double free_flux = 0;        ///< A further mass flux that meets none.
};

/// What is the same at all points of a face.
template <int dim>
struct FaceProperties {
  FaceType type = FaceType::interior;
  double area = 0, diameter = 0;
  Drag<dim> drag;
};

template <int dim, typename Number>
struct CellPoint {
  const Coefficients<dim>& given;
  const CellProperties<dim, Number>& cell;
  dealii::Point<dim> x = {};
  Vector<dim> f = {};  ///< The body force.

  Vector<dim, Number> u = {}, u_t = {};
  Tensor<dim, Number> grad_u = {}, pi_grad_u = {};
  Tensor<dim, Number> reconstructed_grad_u = {};  ///< The paper's G u.
  Vector<dim, Number> a = {};                     ///< The advected velocity: pi u, or u itself.
  Tensor<dim, Number> grad_a = {};
  Number rho = 0, rho_t = 0, p = 0;
  Vector<dim, Number> grad_rho = {};
};

/// What multiplies each test function in the cell's integral. w is pi v.
template <int dim, typename Number>
struct CellFactors {
  Vector<dim, Number> v, w;
  Tensor<dim, Number> grad_v, grad_w, reconstructed_grad_v;
  Number z = 0, q = 0;
  Vector<dim, Number> grad_z;
};

template <int dim, typename Number>
struct FacePoint {
  const Coefficients<dim>& given;
  const CellProperties<dim, Number>& cell;
  const FaceProperties<dim>& face;
  dealii::Point<dim> x = {};
  Vector<dim> n = {};  ///< Out of the cell.
  /// The velocity or the traction that a boundary gives. Zero on other faces.
  Vector<dim> g = {}, pi_g = {};
  double rho_in = 0;  ///< The density of the fluid that enters through a boundary.

  Vector<dim, Number> u = {}, pi_u = {}, u_F = {};
  Tensor<dim, Number> reconstructed_grad_u = {};
  Vector<dim, Number> a = {}, a_F = {};
  Number rho = 0, rho_t = 0, rho_F = 0, rho_t_F = 0;
  Number p_F = 0, pi_p_F = 0;
};

/// What multiplies each test function in a face's integral. w is the trace of the cell's pi v.
template <int dim, typename Number>
struct FaceFactors {
  Vector<dim, Number> v, w, v_F;
  Tensor<dim, Number> reconstructed_grad_v;
  Number z = 0, z_F = 0, q_F = 0;
};

}  // namespace atwood::assembly
