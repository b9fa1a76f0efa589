#include "residual_sample.h"

#include <random>

#include "atwood/form/weak_form.h"

namespace atwood {
namespace {

struct Sample {
  Sample(Shape shape, int degree) : element(shape, degree), layout(element), result(layout.local_size()) {
    std::mt19937 generator(1);
    const auto random = [&] { return std::uniform_real_distribution(0.1, 0.4)(generator); };
    std::vector<Mesh::Cell> cells(cells_in_sample);
    for (Mesh::Cell& cell : cells) {
      cell.map = AffineMap::identity(shape);
      for (int a = 0; a < shape.dimension; ++a)
        for (int b = 0; b < shape.dimension; ++b)
          cell.map.axes[a][b] += random();
    }
    Coefficients viscosity;
    for (int b = 0; b < cells_in_sample / lanes; ++b) {
      batches.emplace_back(cells, b);
      viscosity.batches.push_back({random()});
    }
    Data::Parts parts;
    parts.viscosity = std::make_shared<Coefficients>(viscosity);
    parts.force = std::make_shared<Loads>(batches.size());
    parts.diffused_mass = std::make_shared<ByBatch<DiffusedMass>>(batches.size());
    local.data = &data.emplace(0, parts);
    for (int i = 0; i < layout.local_size(); ++i) {
      local.values.emplace_back(random());
      local.rates.emplace_back(random());
    }
  }

  Element element;
  Layout layout;
  Ranges ranges;
  Model model{{}, ranges};
  std::optional<Data> data;
  std::unique_ptr<WeakForm> form = WeakForm::make(element, layout, model);
  std::vector<Batch> batches;
  LocalState local{};
  std::vector<Simd> result;
};

}  // namespace

std::function<void()> sample_residual(int dimension, bool is_simplex, int degree) {
  return [sample = std::make_shared<Sample>(Shape{dimension, is_simplex}, degree)] {
    for (const Batch& batch : sample->batches) {
      sample->local.batch = &batch;
      sample->form->residual(Unknowns::all, sample->local, {}, sample->result.data());
    }
  };
}

}  // namespace atwood
