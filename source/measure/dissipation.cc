#include "atwood/measure/measures.h"
#include "atwood/space/calculus.h"

namespace atwood {
namespace {

class Dissipation {
 public:
  explicit Dissipation(const Space& space) : space_(space) {}

  Measure::Values operator()(const Snapshot& snapshot) {
    Measure::Values sums(2);
    for (int b = 0; b < space_.n_batches(); ++b) {
      const Batch& batch = space_.batch(b);
      snapshot.solution.get_modes(b, modes_);
      const Coefficient& mu = snapshot.solution.data.viscosity(batch);
      // Where no weight varies, the modes do as well as the points.
      const bool by_points = batch.curvature || !mu.at_points.empty();
      if (by_points)
        element_.polynomials(element_.velocity_degree - 1)
            .cell.evaluate(modes_.gradient.data(), gradients_.data());
      const std::vector<Tensor3>& terms = by_points ? gradients_ : modes_.gradient;
      Simd enstrophy = 0, dissipation = 0;
      for (int i = 0; i < static_cast<int>(terms.size()); ++i) {
        const Simd weight = by_points ? batch.weight(element_.cell_quadrature, i) : 1;
        const Simd& viscosity = mu.at_points.empty() ? mu.largest : mu.at_points[i];
        enstrophy += 0.5 * weight * dot(curl(terms[i]), curl(terms[i]));
        dissipation +=
            weight * viscosity * contract(unit_stress(snapshot.solution.model.options, terms[i]), terms[i]);
      }
      sums[0] += integral(batch, enstrophy);
      sums[1] += integral(batch, dissipation);
    }
    space_.communicator().sum(sums.data(), sums.size());
    return sums;
  }

 private:
  const Space& space_;
  const Element& element_ = space_.element();
  CellModes modes_;
  std::vector<Tensor3> gradients_ = std::vector<Tensor3>(element_.cell_quadrature.size());
};

}  // namespace

Measure measure_dissipation(const Space& space) {
  return {{"enstrophy", "viscous_dissipation"}, Dissipation(space)};
}

}  // namespace atwood
