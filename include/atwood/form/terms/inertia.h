// Inertia within the cell. Mass that diffuses adds its flux J to rho u.

#pragma once

#include "atwood/form/terms/inertial_density.h"
#include "atwood/form/terms/transport.h"

namespace atwood::terms {
/// The velocity of the frame in which the tempered inertia is written.
template <int dim, typename Geometry>
Vector<dim> frame_velocity(const LocalFields<dim, Geometry>& in) {
  return in.model.ranges.is_tempered ? in.u().modes[0] : Vector<dim>{};
}

/// 2 Omega x u.
template <int dim>
[[gnu::noinline, gnu::flatten]] void add_coriolis_acceleration(const Point& rotation, int n_points,
                                                               const Vector<dim>* u,
                                                               Vector<dim>* acceleration) {
  const Point twice = 2 * rotation;
  for (int q = 0; q < n_points; ++q)
    for (int a = 0; a < dim; ++a) {
      const int b = (a + 1) % 3, c = (a + 2) % 3;
      if (c < dim)
        acceleration[q][a] += twice[b] * u[q][c];
      if (b < dim)
        acceleration[q][a] -= twice[c] * u[q][b];
    }
}

/// What both forms of the inertia are made of, at the cell's points.
template <int dim>
struct Motion {
  template <typename Geometry>
  Motion(const LocalFields<dim, Geometry>& in, Scratch& scratch)
      : rho(scratch.take<Simd>(in.n_points)),
        u(scratch.take<Vector<dim>>(in.n_points)),
        c(Geometry::is_affine ? u : scratch.take<Vector<dim>>(in.n_points)),
        acceleration(scratch.take<Vector<dim>>(in.n_points)),
        grad_a(scratch.take<Tensor<dim>>(in.n_points)),
        diffused(in.data().diffused_mass(in.batch()).in_cell.empty()
                     ? nullptr
                     : scratch.take<Vector<dim>>(in.n_points)) {
    evaluate(in, scratch);
  }

  Simd* rho;
  Vector<dim>* u;
  Vector<dim>* c;
  Vector<dim>* acceleration;  ///< u_t + 2 Omega x u.
  Tensor<dim>* grad_a;
  Vector<dim>* diffused;  ///< J, or null.

 private:
  template <typename Geometry>
  void evaluate(const LocalFields<dim, Geometry>& in, Scratch scratch) {
    if (in.options.reference_density)
      std::fill_n(rho, in.n_points, *in.options.reference_density);
    else
      in.k.cell.evaluate(in.rho(0), rho);
    in.velocity_space.cell.evaluate(in.u().modes.data(), u);
    if (c != u)
      in.velocity_space.cell.evaluate(in.c().modes.data(), c);

    auto* modes = scratch.take<Vector<dim>>(in.n_velocity_modes);
    in.operators.velocity(in.batch(), in.velocity_rate(), modes);
    in.geometry().bend(modes, scratch);
    in.velocity_space.cell.evaluate(modes, acceleration);
    if (in.options.rotation != Point())
      add_coriolis_acceleration<dim>(in.options.rotation, in.n_points, u, acceleration);

    if (diffused != nullptr) {
      for (int i = 0; i < in.n_k; ++i)
        modes[i] = leading<dim>(in.data().diffused_mass(in.batch()).in_cell[i]);
      in.k.cell.evaluate(modes, diffused);
    }

    if (!in.options.projects_advected_velocity)
      return in.gradient_space.cell.evaluate(in.grad_u(), grad_a);
    auto* gradient = scratch.take<Tensor<dim>>(in.n_k);
    in.operators.gradient(in.batch(), in.k, in.u().modes.data(), gradient);
    in.k_minus_1.cell.evaluate(gradient, grad_a);
  }
};

/// rho u_t . v + rho (u . grad) a . w.
template <int dim, typename Geometry>
void add_advective_inertia(const LocalFields<dim, Geometry>& in, TestSums<dim, Geometry>& out,
                           Scratch scratch) {
  const Motion<dim> motion(in, scratch);
  const Geometry geometry = in.geometry();
  const Simd volume = in.batch().volume;
  Vector<dim>* by_v = motion.acceleration;  // Each value is read before it is overwritten.
  auto* by_w = scratch.take<Vector<dim>>(in.n_points);
  for (int q = 0; q < in.n_points; ++q) {
    const Simd mass = volume * inertial_density(in.model, motion.rho[q]);
    by_v[q] = mass * geometry.weigh(q, motion.acceleration[q]);
    by_w[q] = mass * dot(motion.c[q], motion.grad_a[q]);
    if (motion.diffused != nullptr)
      by_w[q] += volume * dot(motion.diffused[q], motion.grad_a[q]);
  }
  in.velocity_space.cell.add_projection(by_v, out.by_v().modes.data());
  in.k.cell.add_projection(by_w, out.by_v().modes.data());
}

/// The inertia's rho_t at the points. An equation of state need not conserve mass, so then it is
/// -div(rho u + J): what the skew-symmetric form needs to keep a uniform stream uniform.
template <int dim, typename Geometry>
void evaluate_density_rate(const LocalFields<dim, Geometry>& in, Simd* values, Scratch scratch) {
  if (!in.options.reference_density && !in.model.traits(0).is_derived)
    return in.k.cell.evaluate(in.rho_t(0), values);

  const Batch& batch = in.batch();
  auto* gain = scratch.take<Simd>(in.n_k);
  if (in.options.reference_density)
    std::fill_n(gain, in.n_k, Simd(0));
  else
    project_mass_gain(in, gain, scratch);

  if (const DiffusedMass& diffused = in.data().diffused_mass(batch); !diffused.in_cell.empty()) {
    auto* in_cell = scratch.take<Vector<dim>>(in.n_k);
    auto* on_faces = scratch.take<Simd>(batch.n_faces() * in.m_k);
    for (int i = 0; i < in.n_k; ++i)
      in_cell[i] = dot(leading<dim>(diffused.in_cell[i]), leading<dim>(batch.inverse));
    in.k.gradient.adjoint.add(in_cell, gain);
    for (int m = 0; m < batch.n_faces() * in.m_k; ++m)
      on_faces[m] = -diffused.on_faces[m] / batch.volume;
    test_traces(batch, in.k, on_faces, gain);
  }

  in.k.cell.evaluate(gain, values);
  const Geometry geometry = in.geometry();
  for (int q = 0; q < in.n_points; ++q)
    values[q] = geometry.unweigh(q, values[q]);
}

/// (rho u_t + rho_t u / 2) . v + rho / 2 ((u . grad) a . w - (u . grad) w . a).
/// The mass that is added to lift an undershoot falls with `gravity`.
template <int dim, typename Geometry>
void add_skew_symmetric_inertia(const LocalFields<dim, Geometry>& in, const Point& gravity,
                                TestSums<dim, Geometry>& out, Scratch scratch) {
  const Ranges& ranges = in.model.ranges;
  auto* rho_t = scratch.take<Simd>(in.n_points);
  evaluate_density_rate(in, rho_t, scratch);
  const Motion<dim> motion(in, scratch);
  auto* lift = scratch.take<Simd>(in.n_points);
  lift_undershoots(ranges, in.n_points, motion.rho, rho_t, lift);
  if (ranges.is_tempered)
    temper(in.element.cell_quadrature, motion.rho, rho_t);

  // To stay in the cache, the results take the places of values that are read before them.
  auto* by_w = scratch.take<Vector<dim>>(in.n_points);
  Vector<dim>* by_v = motion.acceleration;
  Tensor<dim>* by_grad_w = motion.grad_a;
  const Vector<dim>* a = in.options.projects_advected_velocity ? by_w : motion.u;
  if (in.options.projects_advected_velocity)
    in.k.cell.evaluate(in.u().modes.data(), by_w);

  const Geometry geometry = in.geometry();
  const Simd volume = in.batch().volume;
  const auto weight = Vector<dim>::generate([&](int i) { return volume * gravity[i]; });
  const Vector<dim> frame = frame_velocity(in);
  Vector<dim> by_mean_v{};
  for (int q = 0; q < in.n_points; ++q) {
    const Simd mass = volume * motion.rho[q];
    const Vector<dim> gain = 0.5 * volume * geometry.weigh(q, rho_t[q]) * (motion.u[q] - frame);
    Vector<dim> half_flux = 0.5 * mass * motion.c[q];
    if (motion.diffused != nullptr)
      half_flux += 0.5 * volume * motion.diffused[q];
    const Vector<dim> convection = dot(half_flux, motion.grad_a[q]);
    by_v[q] = mass * geometry.weigh(q, motion.acceleration[q]) + gain - geometry.weigh(q, lift[q]) * weight;
    by_mean_v += Simd(in.element.cell_quadrature.weights[q]) * (gain - convection);
    by_grad_w[q] = outer(half_flux, frame - a[q]);
    by_w[q] = convection;
  }

  Vector<dim>* sums = out.by_v().modes.data();
  if (ranges.is_tempered)
    sums[0] += by_mean_v;
  auto* gradient_modes = scratch.take<Tensor<dim>>(in.n_k);
  in.k_minus_1.cell.project(by_grad_w, gradient_modes);
  in.operators.add_test_gradient(in.batch(), in.k, gradient_modes, sums);
  in.velocity_space.cell.add_projection(by_v, sums);
  in.k.cell.add_projection(by_w, sums);
}
}  // namespace atwood::terms
