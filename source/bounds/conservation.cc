#include "atwood/bounds/conservation.h"
#include "atwood/space/cell_modes.h"

namespace atwood {
namespace {

/// Integrals for one field.
struct Budget {
  double gain;    ///< Of the stage, less the source and the fluxes.
  double size;    ///< Of the field.
  double change;  ///< The weights of the defect.
  double outflow, carried_out, net_flow;
  double n_held_faces;
};

/// What a step does to the cells: the difference of `values` from a base, or `step` times them.
struct Increment {
  Simd operator()(int batch, int entry) const {
    return base != nullptr ? values.cells(batch)[entry] - base->cells(batch)[entry]
                           : step * values.cells(batch)[entry];
  }
  Simd mean(const Batch& batch, const Layout::Range& field) const {
    const int b = batch.index();
    Simd sum = (*this)(b, field.first);
    for (int i = 1; batch.curvature && i < field.size; ++i)
      sum += batch.curvature->means[i] * (*this)(b, field.first + i);
    return sum;
  }
  Simd size(int batch, const Layout::Range& field) const {
    Simd square = 0;
    for (int i = field.first; i < field.first + field.size; ++i)
      square += (*this)(batch, i) * (*this)(batch, i);
    return sqrt(square);
  }

  State& values;
  const State* base;
  double step;
};

class BoundaryBudget {
 public:
  BoundaryBudget(const Conservation& of, const State& state, double step)
      : space_(of.space), model_(of.model), data_(of.data), state_(state), step_(step) {}

  void add(int b, int f, std::vector<Budget>& budgets) {
    const Batch& batch = space_.batch(b);
    const Batch::Face& face = batch.faces[f];
    const Simd area = batch.is_cell * face.area;
    const bool is_passed = find_normal_velocity(b, f);
    for (int field = 0; field < layout_.n_transported(); ++field) {
      Budget& budget = budgets[field];
      if (model_.traits(field).diffuses) {
        const BoundaryValue::Diffusion& given = data_.on(*face.boundary).diffusion[field];
        budget.n_held_faces += reduce(given.has_value);
        budget.gain += step_ * reduce(area * given.modes[0]);
      }
      if (!is_passed)
        continue;
      for (int m = 0; m < layout_.face_density.size; ++m)
        modes_[m] = Simd(
            [&](int lane) { return state_.face(face.indices[lane])[layout_.face_field(field).first + m]; });
      element_.polynomials(element_.degree).face.evaluate(modes_.data(), values_.data());
      for (int q = 0; q < quadrature_.size(); ++q) {
        const Simd flow = quadrature_.weights[q] * area * normal_velocity_[q];
        const Simd outflow = max(flow, Simd(0));
        const Simd entering = data_.on(*face.boundary).inflow_density[field * quadrature_.size() + q];
        budget.gain += step_ * reduce(outflow * values_[q] + (flow - outflow) * entering);
        budget.outflow += reduce(outflow);
        budget.carried_out += reduce(outflow * values_[q]);
        budget.net_flow += reduce(flow);
      }
    }
  }

 private:
  /// The given one, or the cell's on a traction face. Returns whether there is any.
  bool find_normal_velocity(int b, int f) {
    const Batch::Face& face = space_.batch(b).faces[f];
    const BoundaryFace& boundary = *face.boundary;
    const BoundaryValue& data = data_.on(boundary);
    std::fill(trace_.begin(), trace_.end(), Vector3{});
    if (any_of(boundary.is_traction > 0)) {
      VelocityExpansion(element_).expand_carried(space_.batch(b), state_.cells(b), velocity_.data());
      velocity_space_.traces[f].forward.apply(velocity_.data(), trace_.data());
    }
    bool has_any = false;
    for (std::size_t m = 0; m < data.modes.size(); ++m) {
      modes_[m] =
          boundary.is_velocity * data.normal_modes[m] + boundary.is_traction * dot(trace_[m], face.normal);
      has_any |= any_of(modes_[m] != 0);
    }
    if (has_any)
      element_.polynomials(element_.degree + 1).face.evaluate(modes_.data(), normal_velocity_.data());
    return has_any;
  }

  const Space& space_;
  const Model& model_;
  const Data& data_;
  const State& state_;
  double step_;
  const Layout& layout_ = space_.layout();
  const Element& element_ = space_.element();
  const Quadrature& quadrature_ = element_.face_quadrature;
  const Polynomials& velocity_space_ = element_.polynomials(element_.velocity_degree);
  std::vector<Vector3> velocity_ = std::vector<Vector3>(velocity_space_.cell.n_modes());
  std::vector<Vector3> trace_ = std::vector<Vector3>(velocity_space_.face.n_modes());
  std::vector<Simd> modes_ = std::vector<Simd>(trace_.size());
  std::vector<Simd> values_ = std::vector<Simd>(quadrature_.size());
  std::vector<Simd> normal_velocity_ = values_;
};

std::vector<Budget> draw_up_budgets(const Conservation& of, const State& state, const Increment& increment) {
  const Space& space = of.space;
  const Layout& layout = space.layout();
  std::vector<Budget> budgets(layout.n_transported(), Budget{});
  BoundaryBudget boundaries(of, state, increment.step);
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    const Simd volume = batch.is_cell * batch.true_volume;
    for (int field = 0; field < layout.n_transported(); ++field) {
      const Layout::Range range = layout.cell_field(field);
      const Simd source = of.model.traits(field).has_source ? of.data.source(field, batch)[0] : 0;
      budgets[field].gain += reduce(volume * increment.mean(batch, range) -
                                    batch.is_cell * batch.volume * increment.step * source);
      budgets[field].size += reduce(volume * abs(state.cells(b)[range.first]));
      budgets[field].change += reduce(volume * increment.size(b, range));
    }
    for (int f = 0; f < layout.n_faces; ++f)
      if (batch.faces[f].boundary)
        boundaries.add(b, f, budgets);
  }
  space.communicator().sum(&budgets[0].gain, budgets.size() * sizeof(Budget) / sizeof(double));
  return budgets;
}

std::vector<double> restore(const Conservation& of, const State& state, const Increment& increment) {
  const Space& space = of.space;
  const std::vector<FieldTraits>& fields = of.model.options.fields;
  std::vector<double> changes(fields.size());
  if (std::none_of(fields.begin(), fields.end(),
                   [](const FieldTraits& field) { return field.is_solved_for(); }))
    return changes;
  double fastest_reaction = 0;
  for (const LawSlopes& source : of.linearization.sources)
    for (std::size_t i = 1; i < source.gains.size(); ++i)
      fastest_reaction = std::max(fastest_reaction, source.gains[i]);

  const std::vector<Budget> budgets = draw_up_budgets(of, state, increment);
  for (int field = 0; field < static_cast<int>(fields.size()); ++field) {
    const Budget& budget = budgets[field];
    // The volume that the solver has not balanced would leave with the rest.
    const double defect =
        budget.gain -
        (budget.outflow > 0 ? increment.step * budget.net_flow * budget.carried_out / budget.outflow : 0);
    const double response = budget.outflow / space.volume() +
                            (of.linearization.sources[field].gains.empty() ? 0 : fastest_reaction);
    const bool is_round_off = std::abs(defect) <= std::numeric_limits<double>::epsilon() * budget.size;
    if (!fields[field].is_solved_for() || is_round_off || budget.n_held_faces > 0 ||
        response * increment.step > 1 || !(std::abs(defect) < budget.change))
      continue;
    const Layout::Range range = space.layout().cell_field(field);
    const double factor = defect / budget.change / (increment.base != nullptr ? 1 : increment.step);
    for (int b = 0; b < space.n_batches(); ++b)
      increment.values.cells(b)[range.first] -= factor * increment.size(b, range);
    changes[field] = std::abs(defect) / space.volume();
  }
  return changes;
}

}  // namespace

std::vector<double> Conservation::restore_integrals(const State& base, double step, State& state) const {
  return restore(*this, state, {state, &base, step});
}

void Conservation::restore_integral_rates(const State& state, double step, State& rate) const {
  restore(*this, state, {rate, nullptr, step});
}

}  // namespace atwood
