// The notation is the paper's. u, rho and p are the unknowns, and v and z the test functions; a name without
// _F belongs to the cell. The advected velocity a is pi^k u or u, and w = pi^k v tests its convection.
// `by_v` is what multiplies v in the weak form, and so on. c is the carried velocity, which on a straight
// cell is u itself, as by_c is by_v; see Curvature. doc/method.md has the formulae.

#pragma once

#include <algorithm>

#include "atwood/element/diffusion.h"
#include "atwood/hho/cell_operators.h"
#include "atwood/hho/curvature.h"
#include "atwood/hho/inertial_density.h"
#include "atwood/hho/traces.h"
#include "atwood/hho/weak_form.h"

namespace atwood {

/// The weak form in one dimension of space. This file has the fields that its terms share.
template <int dim>
class Kernel final : public WeakForm {
  using Operators = CellOperators<dim>;
  using Vector = typename Operators::Vector;
  using Tensor = typename Operators::Tensor;
  using Face = CellBatch::Face;

 public:
  Kernel(const Element& element, const Layout& layout, const Formulation& formulation)
      : element_(element), layout_(layout), form_(formulation), operators_(element) {}

  // Flattened, because GCC otherwise leaves the smallest SIMD functions as calls.
  [[gnu::flatten]] void residual(const Selection& equations, const LocalState& local, Terms terms,
                                 Simd* result) override;
  [[gnu::flatten]] void face_mass_terms(const Selection& fields, const LocalState& local, double rate_shift,
                                        Simd* result) override;
  [[gnu::flatten]] void face_ties(const LocalState& local, Simd* ties) override;
  void field_fluxes(const LocalState& local, int field, Vector3* in_cell, Simd* on_faces) override;
  void cell_pressure(const LocalState& local, Simd* modes) override;
  void viscous_fluxes(const LocalState& local, Vector3* fluxes) override;

 private:
  void momentum_and_volume();

  // What few cases need is kept out of line.

  // transport.h
  void add_transport(int field);
  void add_cell_transport(int field);
  [[gnu::noinline, gnu::flatten]] void subtract_source(int field, Simd* modes);
  void project_advection(int field, Simd* modes);
  void add_face_transport(int field, int f);
  const Simd* upwind(int field, int f, double rate_shift, Simd* by_z_F, Simd* slope);
  void add_inflow(int field, int f, Simd* by_z_F, Simd* slope);
  void write_face_terms(int field, double rate_shift, Simd* result, std::ptrdiff_t stride);
  [[gnu::noinline, gnu::flatten]] void project_mass_gain(Simd* modes);

  // diffusion.h
  [[gnu::noinline, gnu::flatten]] void add_diffusion(int field);
  [[gnu::noinline, gnu::flatten]] Simd* diffuse(int field);
  void impose_condition(int field, int f, Simd* by_z_F);
  [[gnu::noinline, gnu::flatten]] void add_face_diffusion(int field, int f, const Simd* by_jump, Simd* by_z_F,
                                                          Simd* slope);
  const Simd* face_values(int field, int f);
  void weigh_by_shares(Simd* on_faces) const;
  Simd conductance(int field, int f) const;
  Simd stiffness(int field, int f) const;
  Simd value_weight(int field, int f) const;

  // inertia.h
  void add_cell_inertia();
  [[gnu::noinline, gnu::flatten]] void add_coriolis_acceleration(const Vector* u, Vector* acceleration);
  const Simd* density_rate();
  const Vector* diffused_mass(Vector* values);
  void add_face_convection(int f);
  Simd least_upwinding(int f) const;
  Vector slip(int f, const Vector& n, const Vector& velocity) const;

  // forces.h
  void add_forces();
  [[gnu::noinline, gnu::flatten]] Vector* respond(const std::vector<Slope>& slopes, Vector* values);
  void add_buoyancy_response();
  [[gnu::noinline, gnu::flatten]] void add_sliding_stress(int f);

  // stress.h
  void add_pressure_and_volume(int f);
  void add_opening(int f);
  void add_viscosity();
  void constrain(int f, Vector* modes);
  Simd penalty(int f) const;
  void add_lifting(int f, const Vector* jump, Tensor* gradient);
  void compute_stress(const Tensor* gradient, Tensor* stress);
  void normal_stress(int f, const Tensor* stress, Vector* modes);

  // curved.h
  [[gnu::noinline, gnu::flatten]] void expand_curved();
  [[gnu::noinline, gnu::flatten]] void test_curved();
  [[gnu::noinline, gnu::flatten]] void weigh_by_volume(Simd* values) const;
  [[gnu::noinline, gnu::flatten]] void add_curved_force(Vector* values);
  [[gnu::noinline, gnu::flatten]] void on_curved_wall(int f, Vector* modes, bool takes_normal_part);
  [[gnu::noinline, gnu::flatten]] void turn_to_curved_opening(int f, Simd* outflow, Vector* push);
  template <typename Entry>
  Tuple<Entry, dim> true_gradient(int q, const Tuple<Entry, dim>& gradient) const {
    return multiply(leading<dim>(curvature_->points[q].inverse), gradient);
  }
  template <typename Entry>
  Tuple<Entry, dim> carried_flux(int q, const Tuple<Entry, dim>& flux) const {
    return curvature_->points[q].volume *
           multiply(transpose(leading<dim>(curvature_->points[q].inverse)), flux);
  }

  // The fields.

  void begin(const LocalState& local, Terms terms, const Selection& equations, Simd* result) {
    if (!terms.same_cell_unknowns)
      expand(local, equations);
    terms_ = terms;
    result_ = result;
    for (const auto [first, size] : layout_.cell_ranges(equations))
      std::fill_n(result + first, size, Simd(0));
    for (const auto [first, size] : layout_.face_ranges(equations))
      for (int f = 0; f < n_faces_; ++f)
        std::fill_n(result + layout_.face_start(f) + first, size, Simd(0));
  }

  void expand(const LocalState& local, const Selection& equations) {
    batch_ = local.batch;
    n_faces_ = batch_->n_faces();
    values_ = local.values.data();
    rates_ = local.rates.data();
    curvature_ = batch_->curvature.get();
    operators_.velocity(*batch_, values_, c_.data());
    take_traces(*batch_, velocity_space_, c_.data(), c_traces_.data());
    u_ = c_.data();
    u_traces_ = c_traces_.data();
    by_v_ = by_c_.data();
    by_v_traces_ = by_c_traces_.data();
    if (curvature_ != nullptr && equations.has_flow)
      expand_curved();
    Simd square = 0;
    for (int i = 0; i <= dim; ++i)
      square += dot(u_[i], u_[i]);
    cell_speed_ = sqrt(square);
    if (equations.has_flow)
      largest_flux_ = flux_bound();
    for (int field = equations.first_field; field < layout_.end_field(equations); ++field)
      take_traces(*batch_, k_, cell_field(values_, field), rho_trace(field, 0));
    if (equations.has_flow && form_.projects_advected_velocity)
      take_traces(*batch_, k_, u_, projected_traces_.data());
  }

  /// More than can cross any face. Along a thin cell this is far less than the speed times the area.
  Simd flux_bound() const {
    constexpr double margin = 8;  // So that it does not act on a mesher's simplices.
    Simd square = 0;
    for (int i = 0; i <= dim; ++i) {
      const Vector reference = dot(c_[i], leading<dim>(batch_->inverse));
      square += dot(reference, reference);
    }
    return margin * batch_->volume * sqrt(square);
  }

  /// Adds what multiplies a test function's trace, on one face or all, to what multiplies its modes.
  template <typename Entry>
  void test_chosen_traces(const Polynomials& space, int face, Entry* by_traces, Entry* by_modes) const {
    if (face == Terms::all)
      test_traces(*batch_, space, by_traces, by_modes);
    else
      test_trace(*batch_, space, face, by_traces + face * space.face.n_modes(), by_modes);
  }

  template <typename Function>
  void for_chosen_faces(const Function& function) {
    for (int f = 0; f < n_faces_; ++f)
      if (terms_.of_face == Terms::all || terms_.of_face == f)
        function(f);
  }

  const Simd* normal_velocity(int f, Simd* values) {
    const Vector n = normal(f);
    for (int m = 0; m < k_plus_1_.face.n_modes(); ++m)
      scalar_modes_[m] = dot(c_trace(f)[m], n);
    k_plus_1_.face.evaluate(scalar_modes_.data(), values);
    return values;
  }

  /// rho - rho_F at the points.
  const Simd* face_jump(const Simd* trace, const Simd* on_face, Simd* values) {
    for (int m = 0; m < m_k_; ++m)
      scalar_modes_[m] = trace[m] - on_face[m];
    k_.face.evaluate(scalar_modes_.data(), values);
    return values;
  }

  /// At the points; zero where the velocity is not prescribed.
  const Vector* boundary_velocity(int f, Vector* values) {
    const BoundaryData& boundary = *batch_->faces[f].boundary;
    for (int m = 0; m < k_plus_1_.face.n_modes(); ++m)
      vector_modes_[m] = boundary.is_velocity * leading<dim>(boundary.modes[m]);
    k_plus_1_.face.evaluate(vector_modes_.data(), values);
    return values;
  }

  /// Likewise, its carried normal part.
  const Simd* boundary_normal_velocity(int f, Simd* values) {
    const BoundaryData& boundary = *batch_->faces[f].boundary;
    for (int m = 0; m < k_plus_1_.face.n_modes(); ++m)
      scalar_modes_[m] = boundary.is_velocity * boundary.normal_modes[m];
    k_plus_1_.face.evaluate(scalar_modes_.data(), values);
    return values;
  }

  Vector drift() const { return form_.is_tempered ? u_[0] : Vector{}; }
  Simd seen(const Simd& rho) const {
    return form_.reference_density ? *form_.reference_density : larger(rho, form_.lowest_density);
  }
  Vector normal(int f) const { return leading<dim>(batch_->faces[f].normal); }
  static const Vector& as_vector(const Simd* local, int first) {
    return *reinterpret_cast<const Vector*>(local + first);
  }
  template <typename Number>
  Number* density(Number* local) const {
    return local + layout_.cell_density.first;
  }
  template <typename Number>
  Number* cell_field(Number* local, int field) const {
    return local + layout_.cell_field(field).first;
  }
  template <typename Number>
  Number* face_field(Number* local, int field, int f) const {
    return local + layout_.face_start(f) + layout_.face_field(field).first;
  }
  const Vector& u_F(int f, int m) const {
    return as_vector(values_, layout_.face_start(f) + layout_.face_velocity[m]);
  }
  Vector& by_v_F_mode(int f, int m) {
    return *reinterpret_cast<Vector*>(result_ + layout_.face_start(f) + layout_.face_velocity[m]);
  }
  Simd* rho_trace(int field, int f) { return &rho_traces_[(field * layout_.most_faces + f) * m_k_]; }
  Vector* c_trace(int f) { return &c_traces_[f * n_trace_modes_]; }
  Vector* u_trace(int f) { return &u_traces_[f * n_trace_modes_]; }
  Vector* by_v_trace(int f) { return &by_v_traces_[f * n_trace_modes_]; }
  Simd* scalars(std::size_t slot) { return &scalars_[slot * n_points_]; }
  Vector* vectors(std::size_t slot) { return &vectors_[slot * n_points_]; }

  const Element& element_;
  const Layout& layout_;
  const Formulation& form_;
  Operators operators_;
  const Polynomials& k_minus_1_ = element_.polynomials(element_.degree - 1);
  const Polynomials& k_ = element_.polynomials(element_.degree);
  const Polynomials& k_plus_1_ = element_.polynomials(element_.degree + 1);
  const Polynomials& velocity_space_ = element_.polynomials(element_.velocity_degree);
  const Polynomials& gradient_space_ = element_.polynomials(element_.velocity_degree - 1);
  const int n_k_ = k_.cell.n_modes();
  const int m_k_ = k_.face.n_modes();
  const int n_velocity_modes_ = velocity_space_.cell.n_modes();
  const std::size_t n_trace_modes_ = velocity_space_.face.n_modes();
  const int n_points_ = element_.cell_quadrature.size();
  const std::ptrdiff_t n_face_points_ = element_.face_quadrature.size();
  std::optional<Operator> diffusion_;  ///< Made when it is first needed.
  /// In conductances. At degree 0 it gives the two-point flux of finite volumes.
  const double jump_penalty_ = 2 * (element_.degree + 1);

  const CellBatch* batch_ = nullptr;
  const Curvature* curvature_ = nullptr;
  int n_faces_ = 0;
  const Simd* values_ = nullptr;
  const Simd* rates_ = nullptr;
  Simd* result_ = nullptr;
  Terms terms_;
  Simd cell_speed_ = 0;  ///< The root mean square of the linear part of u.
  Simd largest_flux_ = 0;

  // Modes.
  std::vector<Vector> c_ = std::vector<Vector>(n_velocity_modes_);
  std::vector<Tensor> grad_u_ = std::vector<Tensor>(n_velocity_modes_);
  std::vector<Vector> c_traces_ = std::vector<Vector>(layout_.most_faces * n_trace_modes_);
  std::vector<Vector> by_c_ = c_;
  std::vector<Vector> by_c_traces_ = c_traces_;
  Vector *u_ = nullptr, *u_traces_ = nullptr, *by_v_ = nullptr, *by_v_traces_ = nullptr;
  std::vector<Vector> curved_modes_ =
      std::vector<Vector>(2 * (c_.size() + c_traces_.size()));  ///< For those four.
  std::vector<Vector> projected_traces_ = std::vector<Vector>(layout_.most_faces * m_k_);
  std::vector<Vector> by_w_traces_ = projected_traces_;
  std::vector<Vector> normal_stresses_ = projected_traces_;
  std::vector<Simd> by_z_traces_ = std::vector<Simd>(layout_.most_faces * m_k_);
  std::vector<Simd> rho_traces_ = std::vector<Simd>(layout_.n_transported() * by_z_traces_.size());
  std::vector<Vector> viscous_fluxes_ = std::vector<Vector>(layout_.most_faces);
  std::vector<Tensor> stress_ = grad_u_;

  // Scratch: modes, then values at points.
  std::vector<Simd> scalar_modes_ = std::vector<Simd>(n_velocity_modes_);
  std::vector<Vector> vector_modes_ = c_;
  std::vector<Tensor> tensor_modes_ = grad_u_;
  std::vector<Simd> seen_face_ = std::vector<Simd>(m_k_);
  std::vector<Simd> diffusion_modes_ = std::vector<Simd>(n_k_ + by_z_traces_.size());
  std::vector<Simd> diffusion_terms_ = std::vector<Simd>(n_k_ * dim + by_z_traces_.size());
  std::vector<Simd> scalars_ = std::vector<Simd>(std::size_t{7} * n_points_);
  std::vector<Vector> vectors_ = std::vector<Vector>(std::size_t{6} * n_points_);
  std::vector<Tensor> tensors_ = std::vector<Tensor>(n_points_);
};

}  // namespace atwood
