#include "atwood/measure/calculus.h"
#include "atwood/measure/measures.h"

namespace atwood {
namespace {

class Dissipation {
 public:
  explicit Dissipation(const Discretization& discretization) : discretization_(discretization) {}

  Measure::Values operator()(const Snapshot& snapshot) {
    Measure::Values sums(2);
    for (int b = 0; b < discretization_.n_batches(); ++b) {
      const CellBatch& batch = discretization_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      sums[0] += integral(batch, enstrophy());
      sums[1] += integral(batch, dissipation(batch));
    }
    discretization_.communicator().sum(sums.data(), sums.size());
    return sums;
  }

 private:
  Simd enstrophy() const {
    Simd sum = 0;
    for (const Tensor3& gradient : modes_.gradient) {
      const Vector3 vorticity = curl(gradient);
      sum += dot(vorticity, vorticity);
    }
    return 0.5 * sum;
  }

  Simd dissipation(const CellBatch& batch) {
    const auto work = [&](const Tensor3& gradient) {
      return contract(unit_stress(discretization_.formulation(), gradient), gradient);
    };
    Simd sum = 0;
    if (batch.point_viscosity.empty()) {
      for (const Tensor3& gradient : modes_.gradient)
        sum += work(gradient);
      return batch.viscosity * sum;
    }
    element_.polynomials(element_.velocity_degree - 1)
        .cell.evaluate(modes_.gradient.data(), gradients_.data());
    for (std::size_t q = 0; q < gradients_.size(); ++q)
      sum += element_.cell_quadrature.weights[q] * batch.point_viscosity[q] * work(gradients_[q]);
    return sum;
  }

  const Discretization& discretization_;
  const Element& element_ = discretization_.element();
  CellModes modes_;
  std::vector<Tensor3> gradients_ = std::vector<Tensor3>(element_.cell_quadrature.size());
};

}  // namespace

Measure measure_dissipation(const Discretization& discretization) {
  return {{"enstrophy", "viscous_dissipation"}, Dissipation(discretization)};
}

}  // namespace atwood
