#include "atwood/measure/measures.h"
#include "atwood/measure/shown_field.h"
#include "atwood/space/calculus.h"

namespace atwood {
namespace {

class UserIntegral {
 public:
  UserIntegral(const Space& space, Expression integrand) : space_(space), integrand_(std::move(integrand)) {}

  Measure::Values operator()(const Snapshot& snapshot) {
    if (integrand_.depends_on_pressure())
      snapshot.pressure();
    double sum = 0;
    space_.communicator().collectively([&] {
      for (int b = 0; b < space_.n_batches(); ++b) {
        load(snapshot, b);
        sum += integral(space_.batch(b), means(space_.batch(b), snapshot.solution.time()));
      }
    });
    return {space_.communicator().sum(sum)};
  }

 private:
  void load(const Snapshot& snapshot, int batch) {
    const Transform& transform = element_.polynomials(element_.degree).cell;
    if (integrand_.depends_on_velocity()) {
      snapshot.solution.get_modes(batch, modes_);
      element_.polynomials(element_.velocity_degree).cell.evaluate(modes_.velocity.data(), velocity_.data());
    }
    if (integrand_.depends_on_pressure())
      transform.evaluate(snapshot.pressure().cell_modes(batch), pressure_.data());
    for (int field = 0; field < static_cast<int>(fields_.size()); ++field)
      if (field == 0 ? integrand_.depends_on_density() : integrand_.depends_on_scalar(field - 1)) {
        ShownField shown(snapshot.solution, field);
        transform.evaluate(shown.modes(batch), fields_[field].data());
        for (Simd& value : fields_[field])
          value = shown.clip(value);
      }
  }

  Simd means(const Batch& batch, double time) const {
    Simd result = 0;
    std::vector<double> values(fields_.size());
    for (int lane = 0; lane < batch.n_cells; ++lane)
      for (int q = 0; q < quadrature_.size(); ++q) {
        for (std::size_t field = 0; field < values.size(); ++field)
          values[field] = fields_[field][q][lane];
        const Point position = batch.curvature
                                   ? get_lane(batch.curvature->points[q].position, lane)
                                   : space_.mesh().cells()[batch.cell(lane)].map(quadrature_.points[q]);
        result[lane] += batch.weight(quadrature_, q)[lane] * integrand_.scalar({position,
                                                                                time,
                                                                                {},
                                                                                values[0],
                                                                                get_lane(velocity_[q], lane),
                                                                                pressure_[q][lane],
                                                                                values.data() + 1});
      }
    return result;
  }

  const Space& space_;
  Expression integrand_;
  const Element& element_ = space_.element();
  const Quadrature& quadrature_ = element_.cell_quadrature;
  CellModes modes_;
  std::vector<Vector3> velocity_ = std::vector<Vector3>(quadrature_.size());
  std::vector<Simd> pressure_ = std::vector<Simd>(quadrature_.size());
  std::vector<std::vector<Simd>> fields_{space_.layout().field_names.size(), pressure_};
};

}  // namespace

Measure measure_integral(const Space& space, const std::string& name, const Expression& integrand) {
  return {{name}, UserIntegral(space, integrand)};
}

}  // namespace atwood
