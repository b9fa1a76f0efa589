#include "atwood/measure/measures.h"
#include "atwood/space/calculus.h"
#include "atwood/space/curvature.h"

namespace atwood {
namespace {

/// An exact field at the points of the data quadrature, in one batch at a time.
class ExactField {
 public:
  ExactField(const Space& space, const Expression& expression)
      : mesh_(space.mesh()),
        expression_(expression),
        quadrature_(space.element().data_quadrature(mesh_.shape())),
        values_(quadrature_.size()) {}

  /// Refuses a table that does not reach all points. Collective.
  void check(double time) const {
    if (expression_.uses_tables())
      mesh_.communicator().collectively([&] {
        for (const Mesh::Cell& cell : mesh_.cells())
          for (const Point& xi : quadrature_.points)
            expression_.vector({cell.position_of(xi), time});
      });
  }

  const Quadrature& quadrature() const { return quadrature_; }

  const std::vector<Vector3>& evaluate(const Batch& batch, double time) {
    for (int lane = 0; lane < batch.n_cells; ++lane) {
      const Mesh::Cell& cell = mesh_.cells()[batch.cell(lane)];
      for (int q = 0; q < quadrature_.size(); ++q)
        set_lane(values_[q], lane, expression_.survey({cell.position_of(quadrature_.points[q]), time}));
    }
    return values_;
  }

 private:
  const Mesh& mesh_;
  Expression expression_;
  Quadrature quadrature_;
  std::vector<Vector3> values_;
};

/// The exact gradient is that of the exact velocity's projection onto the highest degree that the quadrature
/// allows, k + 3 or more. Differences would cost many more evaluations and lose half of the digits.
class VelocityErrors {
 public:
  VelocityErrors(const Space& space, const Expression& exact) : space_(space), exact_(space, exact) {}

  Measure::Values operator()(const Snapshot& snapshot) {
    const Quadrature& quadrature = exact_.quadrature();
    exact_.check(snapshot.solution.time());
    std::array<double, 2> sums{};
    for (int b = 0; b < space_.n_batches(); ++b) {
      const Batch& batch = space_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      evaluation_.evaluate(modes_.velocity.data(), error_.data());
      const std::vector<Vector3>& exact = exact_.evaluate(batch, snapshot.solution.time());
      const std::vector<Simd> weights = true_weights(space_.mesh(), batch, quadrature);
      Simd square = 0;
      for (int q = 0; q < quadrature.size(); ++q) {
        error_[q] -= exact[q];
        square += weights[q] * dot(error_[q], error_[q]);
      }
      sums[0] += integral(batch, square);
      sums[1] += integral(batch, squared_gradient(batch, weights));
    }
    space_.communicator().sum(sums.data(), sums.size());
    return {std::sqrt(sums[0]), std::sqrt(sums[1])};
  }

 private:
  Simd squared_gradient(const Batch& batch, const std::vector<Simd>& weights) {
    projection_.project(error_.data(), error_modes_.data());
    gradient_.apply(error_modes_.data(), derivatives_.data());
    std::vector<Tensor3> gradients;
    for (int i = 0; i < gradient_.n_rows(); i += shape_.dimension)
      gradients.push_back(multiply(batch.inverse, Tensor3::generate([&](int a) {
                                     return a < shape_.dimension ? derivatives_[i + a] : Vector3{};
                                   })));
    Simd sum = 0;
    if (!batch.curvature) {
      for (const Tensor3& gradient : gradients)
        sum += contract(gradient, gradient);
      return sum;
    }
    gradients.resize(projection_.n_modes(), Tensor3{});
    std::vector<Tensor3> values(weights.size());
    projection_.evaluate(gradients.data(), values.data());
    for (std::size_t q = 0; q < values.size(); ++q) {
      const Tensor3 gradient =
          multiply(metric_at(space_.mesh(), batch, exact_.quadrature().points[q]).inverse, values[q]);
      sum += weights[q] * contract(gradient, gradient);
    }
    return sum;
  }

  const Space& space_;
  ExactField exact_;
  Shape shape_ = space_.element().shape;
  int highest_degree_ = static_cast<int>(exact_.quadrature().axes[0].points.size()) - 1;
  Transform evaluation_{exact_.quadrature(), space_.element().velocity_degree};
  Transform projection_{exact_.quadrature(), highest_degree_};
  Table gradient_{Basis(shape_, highest_degree_).gradient()};

  CellModes modes_;
  std::vector<Vector3> error_ = std::vector<Vector3>(exact_.quadrature().size());
  std::vector<Vector3> error_modes_ = std::vector<Vector3>(projection_.n_modes());
  std::vector<Vector3> derivatives_ = std::vector<Vector3>(gradient_.n_rows());
};

/// For the transported fields and the pressure, which have the element's degree.
class ScalarError {
 public:
  ScalarError(const Space& space, const Expression& exact, bool ignores_constant)
      : space_(space), exact_(space, exact), ignores_constant_(ignores_constant) {}

  /// Each cell's mean error is kept apart from the rest, so that a large constant cancels before it is
  /// squared.
  double compute(double time, const std::function<const Simd*(int)>& modes_of_batch) {
    const Quadrature& quadrature = exact_.quadrature();
    exact_.check(time);
    std::vector<Simd> means(space_.n_batches(), Simd(0));
    double square = 0;
    for (int b = 0; b < space_.n_batches(); ++b) {
      evaluation_.evaluate(modes_of_batch(b), error_.data());
      const std::vector<Vector3>& exact = exact_.evaluate(space_.batch(b), time);
      const std::vector<Simd> weights = true_weights(space_.mesh(), space_.batch(b), quadrature);
      for (int q = 0; q < quadrature.size(); ++q) {
        error_[q] -= exact[q][0];
        means[b] += weights[q] * error_[q];
      }
      Simd variance = 0;
      for (int q = 0; q < quadrature.size(); ++q)
        variance += weights[q] * (error_[q] - means[b]) * (error_[q] - means[b]);
      square += integral(space_.batch(b), variance);
    }
    const double constant = ignores_constant_ ? overall(means) : 0;
    for (int b = 0; b < space_.n_batches(); ++b)
      square += integral(space_.batch(b), (means[b] - constant) * (means[b] - constant));
    return std::sqrt(space_.communicator().sum(square));
  }

 private:
  double overall(const std::vector<Simd>& means) const {
    std::array<double, 2> integral_and_volume{};
    for (int b = 0; b < space_.n_batches(); ++b) {
      integral_and_volume[0] += integral(space_.batch(b), means[b]);
      integral_and_volume[1] += integral(space_.batch(b), 1);
    }
    space_.communicator().sum(integral_and_volume.data(), 2);
    return integral_and_volume[0] / integral_and_volume[1];
  }

  const Space& space_;
  ExactField exact_;
  bool ignores_constant_;
  Transform evaluation_{exact_.quadrature(), space_.element().degree};
  std::vector<Simd> error_ = std::vector<Simd>(exact_.quadrature().size());
};

Measure transported_error(const std::string& name, int field, ScalarError error) {
  return {{"error_" + name}, [field, error = std::move(error)](const Snapshot& snapshot) mutable {
            const DiscreteSolution& solution = snapshot.solution;
            return Measure::Values{error.compute(
                solution.time(), [&](int batch) { return solution.field_modes(batch, field); })};
          }};
}

Measure pressure_error(ScalarError error) {
  return {{"error_pressure"}, [error = std::move(error)](const Snapshot& snapshot) mutable {
            const Pressure& pressure = snapshot.pressure();
            return Measure::Values{error.compute(snapshot.solution.time(),
                                                 [&](int batch) { return pressure.cell_modes(batch); })};
          }};
}

}  // namespace

std::vector<Measure> measure_errors(const Space& space, const Problem& problem) {
  const ExactSolution& exact = problem.exact;
  std::vector<Measure> measures;
  if (exact.velocity)
    measures.push_back(
        {{"error_velocity", "error_velocity_gradient"}, VelocityErrors(space, *exact.velocity)});
  const std::vector<TransportedField> fields = problem.transported();
  for (int i = 0; i < static_cast<int>(fields.size()); ++i)
    if (fields[i].exact)
      measures.push_back(transported_error(fields[i].name, i, {space, *fields[i].exact, false}));
  if (exact.pressure)
    measures.push_back(pressure_error({space, *exact.pressure, problem.is_closed()}));
  return measures;
}

}  // namespace atwood
