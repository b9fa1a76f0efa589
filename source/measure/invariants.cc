#include <limits>

#include "atwood/measure/measures.h"
#include "atwood/measure/row.h"
#include "atwood/space/calculus.h"

namespace atwood {
namespace {

using Limits = std::numeric_limits<double>;

/// The smallest and largest of many numbers; not a number if any of them is not finite.
class Extremes {
 public:
  void add(const Batch& batch, const Simd* values, int count) {
    Simd lowest = lowest_, highest = highest_, taint = taint_;
    for (int i = 0; i < count; ++i) {
      lowest = min(lowest, values[i]);
      highest = max(highest, values[i]);
      taint += 0 * values[i];
    }
    where(batch.is_cell > 0, lowest_) = lowest;
    where(batch.is_cell > 0, highest_) = highest;
    where(batch.is_cell > 0, taint_) = taint;
  }

  /// As ShownField has them: its fit reaches a bound wherever the polynomial passes it.
  std::array<double, 2> over_ranks(const DiscreteSolution& solution, int field) const {
    const Communicator& communicator = solution.space.communicator();
    const auto [lowest, highest] = solution.model.ranges.bounds[field];
    std::array<double, 3> largest{-hmin(lowest_), hmax(highest_), std::isnan(reduce(taint_)) ? 1. : 0.};
    communicator.max(largest.data(), largest.size());
    if (largest[2] > 0)
      return {Limits::quiet_NaN(), Limits::quiet_NaN()};
    return {std::clamp(-largest[0], lowest, highest), std::clamp(largest[1], lowest, highest)};
  }

 private:
  Simd lowest_ = Limits::infinity();
  Simd highest_ = -Limits::infinity();
  Simd taint_ = 0;
};

class Invariants {
 public:
  Invariants(const Space& space, const Point& gravity) : space_(space), gravity_(gravity) {}

  Measure::Values operator()(const Snapshot& snapshot) {
    std::array<double, 5> sums{};
    auto& [mass, kinetic, potential, divergence, jump] = sums;
    Extremes extremes;
    jumps_.assign(mesh_.faces().size() * n_jump_modes_, 0);
    for (int b = 0; b < space_.n_batches(); ++b) {
      const Batch& batch = space_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      density_space_.cell.evaluate(modes_.density.data(), density_.data());
      mass += integral(batch, batch.mean(modes_.density.data()));
      kinetic += integral(batch, kinetic_energy(batch, snapshot.solution.model.options.reference_density));
      potential += integral(batch, potential_energy(batch));
      divergence += integral(batch, squared_divergence(batch));
      extremes.add(batch, density_.data(), quadrature_.size());
      add_face_densities(batch, extremes);
      add_normal_velocities(batch);
    }
    jump = squared_jump();
    mesh_.communicator().sum(sums.data(), sums.size());
    const auto [lowest, highest] = extremes.over_ranks(snapshot.solution, 0);
    return {mass, kinetic, potential, lowest, highest, std::sqrt(divergence), std::sqrt(jump)};
  }

 private:
  Simd kinetic_energy(const Batch& batch, const std::optional<double>& reference) {
    element_.polynomials(element_.velocity_degree).cell.evaluate(modes_.velocity.data(), velocity_.data());
    Simd sum = 0;
    for (int q = 0; q < quadrature_.size(); ++q)
      sum += batch.weight(quadrature_, q) * (reference ? *reference : density_[q]) *
             dot(velocity_[q], velocity_[q]);
    return 0.5 * sum;
  }

  Simd potential_energy(const Batch& batch) const {
    const Vector3 gravity{gravity_[0], gravity_[1], gravity_[2]};
    const Vector3 slopes = batch.size * dot(gravity, batch.piola);
    const Simd at_origin([&](int lane) { return dot(gravity_, mesh_.cells()[batch.cell(lane)].map.origin); });
    Simd sum = 0;
    for (int q = 0; q < quadrature_.size(); ++q) {
      const Point& xi = quadrature_.points[q];
      sum -= batch.weight(quadrature_, q) * density_[q] *
             (batch.curvature ? dot(gravity, batch.curvature->points[q].position)
                              : at_origin + dot(slopes, Vector3{xi[0], xi[1], xi[2]}));
    }
    return sum;
  }

  Simd squared_divergence(const Batch& batch) const {
    Simd sum = 0;
    for (const Tensor3& gradient : batch.curvature ? modes_.carried_gradient : modes_.gradient) {
      const Simd divergence = gradient[0][0] + gradient[1][1] + gradient[2][2];
      sum += divergence * divergence;
    }
    return sum;
  }

  void add_face_densities(const Batch& batch, Extremes& extremes) {
    for (const Operator& trace : density_space_.traces) {
      trace.forward.apply(modes_.density.data(), face_modes_.data());
      density_space_.face.evaluate(face_modes_.data(), density_.data());
      extremes.add(batch, density_.data(), element_.face_quadrature.size());
    }
  }

  /// The two outward normals of a face are opposite, so the sum is the jump.
  void add_normal_velocities(const Batch& batch) {
    Simd* modes = face_modes_.data();
    for (int f = 0; f < batch.n_faces(); ++f, modes += n_jump_modes_) {
      normal_velocity_.compute(batch, modes_, f, modes);
      for (int m = 0; m < n_jump_modes_ - 1; ++m)
        modes[m] *= batch.faces[f].area;
      modes[n_jump_modes_ - 1] = batch.faces[f].area / 2;
    }
    Space::add_to_faces(batch, face_modes_.data(), n_jump_modes_, n_jump_modes_, jumps_.data(),
                        n_jump_modes_);
  }

  double squared_jump() {
    mesh_.sum_shared(jumps_.data(), n_jump_modes_, n_jump_modes_);
    double sum = 0;
    const double* jump = jumps_.data();
    for (int face = 0; face < mesh_.n_owned_faces(); ++face, jump += n_jump_modes_)
      if (mesh_.faces()[face].boundary == Mesh::interior)
        for (int m = 0; m < n_jump_modes_ - 1; ++m)
          sum += jump[m] * jump[m] / jump[n_jump_modes_ - 1];
    return sum;
  }

  const Space& space_;
  Point gravity_;
  const Mesh& mesh_ = space_.mesh();
  const Element& element_ = space_.element();
  const Quadrature& quadrature_ = element_.cell_quadrature;
  const Polynomials& density_space_ = element_.polynomials(element_.degree);
  NormalVelocity normal_velocity_{element_};
  const int n_jump_modes_ = normal_velocity_.n_modes() + 1;  ///< Those of the flux, and then the area.

  CellModes modes_;
  std::vector<Simd> density_ = std::vector<Simd>(quadrature_.size());
  std::vector<Vector3> velocity_ = std::vector<Vector3>(quadrature_.size());
  std::vector<Simd> face_modes_ = std::vector<Simd>(mesh_.most_faces_per_cell() * n_jump_modes_);
  std::vector<double> jumps_;
};

Measure::Values tracer_statistics(const DiscreteSolution& solution, int field) {
  const Space& space = solution.space;
  const Element& element = space.element();
  const Polynomials& polynomials = element.polynomials(element.degree);
  std::vector<Simd> values(element.cell_quadrature.size());
  std::vector<Simd> face_modes(polynomials.face.n_modes());
  double sum = 0;
  Extremes extremes;
  for (int b = 0; b < space.n_batches(); ++b) {
    sum += integral(space.batch(b), space.batch(b).mean(solution.field_modes(b, field)));
    polynomials.cell.evaluate(solution.field_modes(b, field), values.data());
    extremes.add(space.batch(b), values.data(), element.cell_quadrature.size());
    for (const Operator& trace : polynomials.traces) {
      trace.forward.apply(solution.field_modes(b, field), face_modes.data());
      polynomials.face.evaluate(face_modes.data(), values.data());
      extremes.add(space.batch(b), values.data(), element.face_quadrature.size());
    }
  }
  const auto [lowest, highest] = extremes.over_ranks(solution, field);
  return {space.communicator().sum(sum), lowest, highest};
}

}  // namespace

std::vector<Measure> measure_tracers(const Space& space) {
  std::vector<Measure> measures;
  for (int field = 1; field < space.layout().n_transported(); ++field) {
    const std::string& name = space.layout().field_names[field];
    measures.push_back(
        {{name + "_integral", name + "_min", name + "_max"},
         [field](const Snapshot& snapshot) { return tracer_statistics(snapshot.solution, field); }});
  }
  return measures;
}

Measure measure_driving_force(int dimension) {
  return {axis_names(dimension, {"driving_force_x", "driving_force_y", "driving_force_z"}),
          [dimension](const Snapshot& snapshot) {
            const Point& force = snapshot.solution.state.driving_force;
            return Measure::Values(force.begin(), force.begin() + dimension);
          }};
}

Measure measure_invariants(const Space& space, const Point& gravity) {
  return {{"mass", "kinetic_energy", "potential_energy", "density_min", "density_max", "divergence",
           "normal_jump"},
          Invariants(space, gravity)};
}

}  // namespace atwood
