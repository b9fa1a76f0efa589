// The notation is the paper's. u, rho and p are the unknowns, and v and z the test functions; a name without
// _F belongs to the cell. The advected velocity a is pi^k u or u, and w = pi^k v tests its convection.
// `by_v` is what multiplies v in the weak form, and so on. doc/method.md has the formulae.

#include "atwood/hho/weak_form.h"

#include <algorithm>

#include "atwood/hho/cell_operators.h"
#include "atwood/hho/inertial_density.h"

namespace atwood {
namespace {

template <int dim>
class WeakFormIn final : public WeakForm {
  using Operators = CellOperators<dim>;
  using Vector = typename Operators::Vector;
  using Tensor = typename Operators::Tensor;
  using Face = CellBatch::Face;

 public:
  WeakFormIn(const Element& element, const Layout& layout, const Formulation& formulation)
      : element_(element), layout_(layout), form_(formulation), operators_(element) {}

  // Flattened, because GCC otherwise leaves the smallest SIMD functions as calls.
  [[gnu::flatten]] void residual(Unknowns equations, const LocalState& local, Terms terms,
                                 Simd* result) override {
    begin(local, terms, equations, result);
    for (int field = 0; equations != Unknowns::flow && field < layout_.n_transported(); ++field) {
      if (terms.of_face == Terms::all)
        add_cell_transport(field);
      for_chosen_faces([&](int f) { add_face_transport(field, f); });
      test_traces(k_, terms.of_face, by_z_traces_.data(), cell_field(result, field));
    }
    if (equations != Unknowns::transport)
      momentum_and_volume();
  }

  [[gnu::flatten]] void face_mass_terms(const LocalState& local, double rate_shift, Simd* result) override {
    expand(local, Unknowns::transport);
    for (int f = 0; f < layout_.n_faces; ++f)
      for (int field = 0; field < layout_.n_transported(); ++field, result += 2 * n_face_points_)
        transport_fluxes(field, f, rate_shift, result, result + n_face_points_);
  }

  void cell_pressure(const LocalState& local, Simd* modes) override {
    std::vector<Simd> unused(layout_.local_size());
    residual(Unknowns::flow, local, {}, unused.data());
    element_.pressure_recovery.apply(by_v_.data(), modes);
    for (int i = 0; i < n_k_; ++i)
      modes[i] *= batch_->size / batch_->volume;
  }

  void viscous_fluxes(const LocalState& local, Vector3* fluxes) override {
    std::vector<Simd> unused(layout_.local_size());
    residual(Unknowns::flow, local, {}, unused.data());
    for (int f = 0; f < layout_.n_faces; ++f)
      fluxes[f] = Vector3::generate([&](int a) { return a < dim ? viscous_fluxes_[f][a] : 0; });
  }

 private:
  // Mass. In this part rho stands for any transported field.

  /// The integral of (rho_t + u . grad rho) z.
  void add_cell_transport(int field) {
    Simd* by_z = cell_field(result_, field);
    project_advection(field, by_z);
    for (int i = 0; i < n_k_; ++i)
      by_z[i] = batch_->volume * (by_z[i] + cell_field(rates_, field)[i]);
  }

  /// The modes of u . grad rho.
  void project_advection(int field, Simd* modes) {
    Vector* u = vectors(0);
    Vector* grad_rho = vectors(1);
    Simd* transport = scalars(0);
    velocity_space_.cell.evaluate(u_.data(), u);
    Operators::gradient(*batch_, k_, cell_field(values_, field), vector_modes_.data());
    k_minus_1_.cell.evaluate(vector_modes_.data(), grad_rho);
    for (int q = 0; q < n_points_; ++q)
      transport[q] = dot(u[q], grad_rho[q]);
    k_.cell.project(transport, modes);
  }

  void add_face_transport(int field, int f) {
    Simd* by_z_F = scalars(4);
    const Simd* by_z = transport_fluxes(field, f, 0, by_z_F, scalars(5));
    k_.face.project(by_z, &by_z_traces_[f * m_k_]);
    if (terms_.face_mass_equation)
      k_.face.project(by_z_F, face_field(result_, field, f));
  }

  /// Upwinding ties rho to rho_F where fluid enters the cell, and rho_F to rho where it leaves. Written with
  /// jumps, it keeps a constant density however roughly the velocity has been solved for.
  /// Returns what multiplies z, at the points.
  const Simd* transport_fluxes(int field, int f, double rate_shift, Simd* by_z_F, Simd* slope) {
    const Face& face = batch_->faces[f];
    const Simd* un = normal_velocity(f, scalars(0));
    Simd* by_z = scalars(1);
    const Simd* jump = face_jump(&rho_traces_[(field * layout_.n_faces + f) * m_k_],
                                 face_field(values_, field, f), scalars(2));
    const Simd floor = speed_floor * (cell_speed_ + 1e-6 * form_.scales.velocity);
    for (int q = 0; q < n_face_points_; ++q) {
      slope[q] = 0.5 * face.area * (abs(un[q]) + un[q] + floor);
      by_z[q] = 0.5 * face.area * (abs(un[q]) - un[q] + floor) * jump[q];
      by_z_F[q] = -slope[q] * jump[q];
    }

    if (form_.density_stabilization > 0) {
      k_.traces[f].forward.apply(cell_field(rates_, field), scalars(3));
      const Simd* jump_rate = face_jump(scalars(3), face_field(rates_, field, f), scalars(2));
      const Simd weight =
          form_.density_stabilization / ((k_.degree + 1) * (k_.degree + 1)) * batch_->diameter * face.area;
      for (int q = 0; q < n_face_points_; ++q) {
        by_z[q] += weight * jump_rate[q];
        by_z_F[q] -= weight * jump_rate[q];
        slope[q] += weight * rate_shift;
      }
    }

    if (face.boundary) {
      const BoundaryData& boundary = *face.boundary;
      const Vector* g = boundary_velocity(f, vectors(0));
      Simd* rho_F = scalars(2);
      k_.face.evaluate(face_field(values_, field, f), rho_F);
      for (int q = 0; q < n_face_points_; ++q) {
        const Simd gn = dot(g[q], normal(f)) + boundary.is_traction * un[q];
        const Simd inflow = face.area * larger(-gn, 0);
        by_z_F[q] += inflow * (rho_F[q] - boundary.inflow_density[field * n_face_points_ + q]);
        slope[q] += inflow;
      }
    }
    return by_z;
  }

  // Momentum and volume.

  void momentum_and_volume() {
    std::fill(by_v_.begin(), by_v_.end(), Vector{});
    std::fill(by_v_traces_.begin(), by_v_traces_.end(), Vector{});
    if (!terms_.same_cell_unknowns)
      Operators::gradient(*batch_, velocity_space_, u_.data(), grad_u_.data());

    if (terms_.of_face == Terms::all) {
      add_cell_inertia();
      add_forces();
      if (terms_.buoyancy_time != nullptr)
        add_buoyancy_response();
    }
    for_chosen_faces([&](int f) { add_pressure_and_volume(f); });
    if (!terms_.only_pressure) {
      for_chosen_faces([&](int f) { add_face_convection(f); });
      test_traces(k_, terms_.of_face, by_w_traces_.data(), by_v_.data());
      add_viscosity();
    }

    test_traces(velocity_space_, terms_.only_pressure ? terms_.of_face : Terms::all, by_v_traces_.data(),
                by_v_.data());
    operators_.test_velocity(*batch_, by_v_.data(), result_);
  }

  /// Skew-symmetric: (rho u_t + rho_t u / 2) . v + rho / 2 ((u . grad) a . w - (u . grad) w . a).
  /// Otherwise: rho u_t . v + rho (u . grad) a . w.
  void add_cell_inertia() {
    Simd* rho = scalars(0);
    Vector* u = vectors(0);
    Vector* by_v = vectors(1);
    Vector* by_w = vectors(2);
    Tensor* grad_a = tensors_.data();
    k_.cell.evaluate(density(values_), rho);
    velocity_space_.cell.evaluate(u_.data(), u);
    operators_.velocity(*batch_, rates_, vector_modes_.data());
    velocity_space_.cell.evaluate(vector_modes_.data(), by_v);
    if (form_.projects_advected_velocity) {
      Operators::gradient(*batch_, k_, u_.data(), tensor_modes_.data());
      k_minus_1_.cell.evaluate(tensor_modes_.data(), grad_a);
    } else {
      gradient_space_.cell.evaluate(grad_u_.data(), grad_a);
    }

    if (form_.is_skew_symmetric) {
      Simd* rho_t = scalars(1);
      const Vector* a = form_.projects_advected_velocity ? by_w : u;
      Tensor* by_grad_w = grad_a;
      k_.cell.evaluate(density(rates_), rho_t);
      if (form_.projects_advected_velocity)
        k_.cell.evaluate(u_.data(), by_w);
      Simd* lift = scalars(2);
      lift_undershoots(form_, n_points_, rho, rho_t, lift);
      const Vector gravity =
          Vector::generate([&](int i) { return terms_.weight ? batch_->volume * form_.gravity[i] : 0; });
      if (form_.is_tempered)
        temper(element_.cell_quadrature, rho, rho_t);
      const Vector drift = this->drift();
      Vector by_mean_v{};
      for (int q = 0; q < n_points_; ++q) {
        const Simd mass = batch_->volume * rho[q];
        const Simd half_gain = 0.5 * batch_->volume * rho_t[q];
        const Vector half_flux = 0.5 * mass * u[q];
        const Vector convection = dot(half_flux, grad_a[q]);
        by_v[q] = mass * by_v[q] + half_gain * (u[q] - drift) - lift[q] * gravity;
        by_mean_v += Simd(element_.cell_quadrature.weights[q]) * (half_gain * (u[q] - drift) - convection);
        by_grad_w[q] = outer(half_flux, drift - a[q]);
        by_w[q] = convection;
      }
      if (form_.is_tempered)
        by_v_[0] += by_mean_v;
      k_minus_1_.cell.project(by_grad_w, tensor_modes_.data());
      Operators::add_test_gradient(*batch_, k_, tensor_modes_.data(), by_v_.data());
    } else {
      for (int q = 0; q < n_points_; ++q) {
        const Simd mass = batch_->volume * seen(rho[q]);
        by_v[q] = mass * by_v[q];
        by_w[q] = mass * dot(u[q], grad_a[q]);
      }
    }
    velocity_space_.cell.add_projection(by_v, by_v_.data());
    k_.cell.add_projection(by_w, by_v_.data());
  }

  /// -(rho g + f - grad p_ambient) . v.
  void add_forces() {
    for (int i = 0; terms_.weight && i < n_k_; ++i)
      for (int a = 0; a < dim; ++a)
        by_v_[i][a] -= batch_->volume *
                       (density(values_)[i] * form_.gravity[a] - (i == 0 ? form_.ambient.gradient[a] : 0));
    if (terms_.body_force && !batch_->force.empty())
      for (int i = 0; i < n_velocity_modes_; ++i)
        by_v_[i] -= batch_->volume * as_vector(batch_->force.data(), i * dim);
  }

  /// The weight of -time (u . grad rho), with the jumps of rho at the faces.
  void add_buoyancy_response() {
    Simd* by_z = scalars(3);
    project_advection(0, by_z);
    for (int f = 0; f < layout_.n_faces; ++f) {
      const Simd* un = normal_velocity(f, scalars(0));
      k_.traces[f].forward.apply(density(values_), scalars(1));
      Simd* flux = scalars(2);
      face_jump(scalars(1), face_field(values_, 0, f), flux);
      for (int q = 0; q < n_face_points_; ++q)
        flux[q] *= -batch_->faces[f].area / batch_->volume * un[q];
      k_.face.project(flux, scalar_modes_.data());
      k_.traces[f].adjoint.add(scalar_modes_.data(), by_z);
    }
    for (int i = 0; i < n_k_; ++i)
      for (int a = 0; a < dim; ++a)
        by_v_[i][a] += *terms_.buoyancy_time * batch_->volume * form_.gravity[a] * by_z[i];
  }

  /// rho_F / 2 (u . n (a_F . w - v_F . a) + |u . n| (a - a_F) . (w - v_F)), and the boundary's momentum flux.
  void add_face_convection(int f) {
    const Face& face = batch_->faces[f];
    const Polynomials& advected = form_.projects_advected_velocity ? k_ : velocity_space_;
    const Simd* un = normal_velocity(f, scalars(0));
    Simd* rho_F = scalars(1);
    Vector* a = vectors(0);
    Vector* a_F = vectors(1);
    Vector* by_w = vectors(2);
    Vector* by_v_F = vectors(3);
    k_.face.evaluate(face_field(values_, 0, f), rho_F);

    Vector* modes = vector_modes_.data();
    const Vector* a_trace = form_.projects_advected_velocity ? &projected_traces_[f * m_k_] : u_trace(f);
    advected.face.evaluate(a_trace, a);
    // A traction face has no neighbour to agree with, and takes its modes above degree k from the cell.
    const Simd is_traction = face.boundary ? face.boundary->is_traction : 0;
    for (int m = 0; m < advected.face.n_modes(); ++m)
      modes[m] = m < m_k_ ? u_F(f, m) : is_traction * a_trace[m];
    (face.boundary ? advected : k_).face.evaluate(modes, a_F);

    // Where the flow runs along a face, only the viscous penalty ties u_F to the cell. If that is too weak
    // for the equation to be solved, the upwinding makes up the rest.
    constexpr double least_tie = 0.05;
    const Simd least_flux =
        least_tie * seen(density(values_)[0]) * min(face.area * cell_speed_, largest_flux_) - 2 * penalty(f);
    const Simd inflow_by_parts = form_.is_skew_symmetric ? 0 : 1;
    const Vector drift = this->drift();
    for (int q = 0; q < n_face_points_; ++q) {
      rho_F[q] = seen(rho_F[q]);
      const Simd half_flux = 0.5 * face.area * rho_F[q] * un[q];
      const Vector upwind = larger(abs(half_flux), 0.5 * least_flux) * (a[q] - a_F[q]);
      by_w[q] = half_flux * (a_F[q] - drift - inflow_by_parts * a[q]) + upwind;
      by_v_F[q] = -half_flux * a[q] - upwind;
      if (form_.is_tempered)
        by_v_[0] += element_.face_quadrature.weights[q] * half_flux * (a[q] - drift);
    }

    if (face.boundary) {
      const BoundaryData& boundary = *face.boundary;
      const Vector* g = boundary_velocity(f, vectors(4));
      for (int q = 0; q < n_face_points_; ++q) {
        const Simd gn = dot(g[q], normal(f)) + is_traction * un[q];
        const Simd mass_flux = larger(gn, 0) * rho_F[q] - larger(-gn, 0) * boundary.inflow_density[q];
        by_v_F[q] += face.area * (mass_flux * (g[q] + is_traction * a_F[q]) - 0.5 * rho_F[q] * gn * a_F[q]);

        // Carrying out g in place of the fluid's own velocity creates energy, unless viscosity ties the two.
        by_v_F[q] += (1 - is_traction) * larger(face.area * mass_flux - penalty(f), 0) * (a_F[q] - g[q]);

        const BoundaryData::Drag& drag = boundary.drag;
        const Simd inflow =
            face.area *
            larger(-gn * boundary.inflow_density[q] - drag.free_wavenumber * batch_->viscosity, 0);
        by_v_F[q] += inflow * (0.5 * drag.normal * dot(a_F[q], normal(f)) * normal(f) +
                               drag.tangential * slip(f, a_F[q]));
        by_w[q] += inflow * drag.tangential * drag.stiffness * slip(f, a[q]);

        // In a needle, viscosity hardly sees the velocity's highest modes, and an inflow would feed them.
        constexpr double most_upwinding = 4;
        const Vector tie = min(drag.stiffness, Simd(most_upwinding)) * face.area *
                           larger(-gn * boundary.inflow_density[q], 0) * (a[q] - a_F[q]);
        by_w[q] += tie;
        by_v_F[q] -= tie;
      }
    }

    k_.face.project(by_w, &by_w_traces_[f * m_k_]);
    k_.face.project(by_v_F, modes);
    for (int m = 0; m < m_k_; ++m)
      by_v_F_mode(f, m) += modes[m];
  }

  /// The tangential velocity that meets a drag on an open boundary.
  Vector slip(int f, const Vector& velocity) const {
    const Vector relative = velocity - leading<dim>(batch_->faces[f].boundary->drag.drift);
    return relative - dot(relative, normal(f)) * normal(f);
  }

  /// p_F v . n and q_F u . n, with their boundary terms.
  void add_pressure_and_volume(int f) {
    const Face& face = batch_->faces[f];
    const Vector n = normal(f);
    for (int m = 0; m < k_plus_1_.face.n_modes(); ++m) {
      const int entry = layout_.face_start(f) + layout_.face_pressure[m];
      const Simd p_F = values_[entry];
      Simd by_q_F = dot(u_trace(f)[m], n);
      by_v_trace(f)[m] += face.area * p_F * n;
      if (face.boundary) {
        const Simd& is_traction = face.boundary->is_traction;
        const Vector data = Simd(terms_.body_force ? 1 : 0) * leading<dim>(face.boundary->modes[m]);
        by_q_F -= face.boundary->is_velocity * dot(data, n);
        if (m < m_k_) {
          by_q_F -= is_traction * dot(u_F(f, m), n);
          by_v_F_mode(f, m) -= is_traction * face.area * (data + p_F * n);
        } else {
          // No face velocity has this degree, so the traction sets the pressure.
          where(is_traction > 0, by_q_F) =
              -(dot(data, n) + p_F) / (form_.scales.density * form_.scales.velocity);
        }
      }
      result_[entry] = face.area * by_q_F;
    }
  }

  /// mu G u : G v + eta mu / h_F pi^k (u - u_F) . (v - v_F), with the reconstructed gradient G, and the
  /// non-symmetric Nitsche terms for u_F = g on velocity faces and u_F . n = 0 on symmetry faces.
  void add_viscosity() {
    Tensor* gradient = tensor_modes_.data();
    Tensor* stress = stress_.data();
    Vector* modes = vector_modes_.data();

    std::copy_n(grad_u_.data(), n_k_, gradient);
    for (int f = 0; f < layout_.n_faces; ++f) {
      const Simd weight = penalty(f);
      for (int m = 0; m < m_k_; ++m) {
        modes[m] = u_F(f, m) - u_trace(f)[m];
        by_v_trace(f)[m] -= weight * modes[m];
        by_v_F_mode(f, m) += weight * modes[m];
      }
      viscous_fluxes_[f] = weight * modes[0];
      add_lifting(f, modes, gradient);
    }
    compute_stress(gradient, stress);

    bool has_boundary = false;
    for (int f = 0; f < layout_.n_faces; ++f)
      if (const BoundaryData* boundary = batch_->faces[f].boundary.get()) {
        const auto constrained = [&, n = normal(f)](const Vector& vector) {
          return boundary->is_velocity * vector + boundary->is_symmetry * dot(vector, n) * n;
        };
        normal_stress(f, stress, modes);
        for (int m = 0; m < m_k_; ++m) {
          const Vector mismatch = constrained(u_F(f, m) - leading<dim>(boundary->modes[m]));
          by_v_F_mode(f, m) += penalty(f) * mismatch - constrained(modes[m]);
          modes[m] = mismatch;
        }
        add_lifting(f, modes, gradient);
        has_boundary = true;
      }
    if (has_boundary)
      compute_stress(gradient, stress);

    for (int f = 0; f < layout_.n_faces; ++f) {
      normal_stress(f, stress, modes);
      viscous_fluxes_[f] += modes[0];
      for (int m = 0; m < m_k_; ++m) {
        by_v_trace(f)[m] -= modes[m];
        by_v_F_mode(f, m) += modes[m];
      }
    }
    // G misses the highest modes of a hypercube's velocity gradient, so they are held on their own.
    for (int i = 0; i < gradient_space_.cell.n_modes(); ++i)
      stress[i] = i < n_k_ ? batch_->volume * stress[i] : batch_->volume * batch_->viscosity * grad_u_[i];
    Operators::add_test_gradient(*batch_, velocity_space_, stress, by_v_.data());
  }

  /// Times the area.
  Simd penalty(int f) const {
    return layout_.n_faces * batch_->viscosity * batch_->faces[f].area / batch_->faces[f].penalty_length;
  }

  /// Adds the tensor of degree k that stands in the cell for n (x) jump on the face.
  void add_lifting(int f, const Vector* jump, Tensor* gradient) {
    Vector* lifted = vectors(0);
    k_.traces[f].adjoint.apply(jump, lifted);
    const Vector direction = batch_->faces[f].area / batch_->volume * normal(f);
    for (int i = 0; i < n_k_; ++i)
      gradient[i] += outer(direction, lifted[i]);
  }

  /// pi^k of mu G, or of mu (G + G^T).
  void compute_stress(const Tensor* gradient, Tensor* stress) {
    const bool is_constant = batch_->point_viscosity.empty();
    const Simd factor = is_constant ? batch_->viscosity : 1;
    for (int i = 0; i < n_k_; ++i)
      stress[i] = factor * (form_.has_symmetric_stress ? gradient[i] + transpose(gradient[i]) : gradient[i]);
    if (is_constant)
      return;
    k_.cell.evaluate(stress, tensors_.data());
    for (int q = 0; q < n_points_; ++q)
      tensors_[q] = batch_->point_viscosity[q] * tensors_[q];
    k_.cell.project(tensors_.data(), stress);
  }

  /// The face modes of n . stress, times the area.
  void normal_stress(int f, const Tensor* stress, Vector* modes) {
    Vector* in_cell = vectors(0);
    const Vector direction = batch_->faces[f].area * normal(f);
    for (int i = 0; i < n_k_; ++i)
      in_cell[i] = dot(direction, stress[i]);
    k_.traces[f].forward.apply(in_cell, modes);
  }

  // The fields.

  void begin(const LocalState& local, Terms terms, Unknowns equations, Simd* result) {
    if (!terms.same_cell_unknowns)
      expand(local, equations);
    terms_ = terms;
    result_ = result;
    const Layout::Range cell = layout_.in_cell(equations);
    const Layout::Range face = layout_.in_face(equations);
    std::fill_n(result + cell.first, cell.size, Simd(0));
    for (int f = 0; f < layout_.n_faces; ++f)
      std::fill_n(result + layout_.face_start(f) + face.first, face.size, Simd(0));
  }

  void expand(const LocalState& local, Unknowns equations) {
    batch_ = local.batch;
    values_ = local.values.data();
    rates_ = local.rates.data();
    operators_.velocity(*batch_, values_, u_.data());
    velocity_space_.all_traces.forward.apply(u_.data(), u_traces_.data());
    Simd square = 0;
    for (int i = 0; i <= dim; ++i)
      square += dot(u_[i], u_[i]);
    cell_speed_ = sqrt(square);
    if (equations != Unknowns::transport)
      largest_flux_ = flux_bound();
    for (int field = 0; equations != Unknowns::flow && field < layout_.n_transported(); ++field)
      k_.all_traces.forward.apply(cell_field(values_, field), &rho_traces_[field * layout_.n_faces * m_k_]);
    if (equations != Unknowns::transport && form_.projects_advected_velocity)
      k_.all_traces.forward.apply(u_.data(), projected_traces_.data());
  }

  /// More than can cross any face. Along a thin cell this is far less than the speed times the area.
  Simd flux_bound() const {
    constexpr double margin = 8;  // So that it does not act on a mesher's simplices.
    Simd square = 0;
    for (int i = 0; i <= dim; ++i) {
      const Vector reference = dot(u_[i], leading<dim>(batch_->inverse));
      square += dot(reference, reference);
    }
    return margin * batch_->volume * sqrt(square);
  }

  /// Adds what multiplies a test function's trace, on one face or all, to what multiplies its modes.
  template <typename Entry>
  static void test_traces(const Polynomials& space, int face, const Entry* by_traces, Entry* by_modes) {
    if (face == Terms::all)
      space.all_traces.adjoint.add(by_traces, by_modes);
    else
      space.traces[face].adjoint.add(by_traces + face * space.face.n_modes(), by_modes);
  }

  template <typename Function>
  void for_chosen_faces(const Function& function) {
    for (int f = 0; f < layout_.n_faces; ++f)
      if (terms_.of_face == Terms::all || terms_.of_face == f)
        function(f);
  }

  const Simd* normal_velocity(int f, Simd* values) {
    const Vector n = normal(f);
    for (int m = 0; m < k_plus_1_.face.n_modes(); ++m)
      scalar_modes_[m] = dot(u_trace(f)[m], n);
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

  Vector drift() const { return form_.is_tempered ? u_[0] : Vector{}; }
  Simd seen(const Simd& rho) const { return larger(rho, form_.lowest_density); }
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

  const CellBatch* batch_ = nullptr;
  const Simd* values_ = nullptr;
  const Simd* rates_ = nullptr;
  Simd* result_ = nullptr;
  Terms terms_;
  Simd cell_speed_ = 0;  ///< The root mean square of the linear part of u.
  Simd largest_flux_ = 0;

  // Modes.
  std::vector<Vector> u_ = std::vector<Vector>(n_velocity_modes_);
  std::vector<Tensor> grad_u_ = std::vector<Tensor>(n_velocity_modes_);
  std::vector<Vector> u_traces_ = std::vector<Vector>(layout_.n_faces * n_trace_modes_);
  std::vector<Vector> by_v_ = u_;
  std::vector<Vector> by_v_traces_ = u_traces_;
  std::vector<Vector> projected_traces_ = std::vector<Vector>(layout_.n_faces * m_k_);
  std::vector<Vector> by_w_traces_ = projected_traces_;
  std::vector<Simd> by_z_traces_ = std::vector<Simd>(layout_.n_faces * m_k_);
  std::vector<Simd> rho_traces_ = std::vector<Simd>(layout_.n_transported() * by_z_traces_.size());
  std::array<Vector, max_faces_per_cell> viscous_fluxes_;
  std::vector<Tensor> stress_ = grad_u_;

  // Scratch: modes, then values at points.
  std::vector<Simd> scalar_modes_ = std::vector<Simd>(n_velocity_modes_);
  std::vector<Vector> vector_modes_ = u_;
  std::vector<Tensor> tensor_modes_ = grad_u_;
  std::vector<Simd> scalars_ = std::vector<Simd>(std::size_t{6} * n_points_);
  std::vector<Vector> vectors_ = std::vector<Vector>(std::size_t{5} * n_points_);
  std::vector<Tensor> tensors_ = std::vector<Tensor>(n_points_);
};

}  // namespace

std::unique_ptr<WeakForm> WeakForm::make(const Element& element, const Layout& layout,
                                         const Formulation& formulation) {
  if (element.shape.dimension == 2)
    return std::make_unique<WeakFormIn<2>>(element, layout, formulation);
  return std::make_unique<WeakFormIn<3>>(element, layout, formulation);
}

}  // namespace atwood
