#include "atwood/data/point_laws.h"

#include <cstring>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/space/cell_modes.h"

namespace atwood {

PointLaws::PointLaws(const Space& space, const Model& model, const Problem& problem)
    : space_(space),
      model_(model),
      problem_(problem),
      fields_(space.layout().n_transported()),
      admissible_(fields_.size()),
      means_(fields_.size()),
      point_fields_(fields_.size()) {}

std::uint64_t PointLaws::digest(const Expression& law, const State& state) const {
  std::uint64_t hash = 0;
  const auto mix = [&](const double* values, int count) {
    for (int i = 0; i < count; ++i) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, values + i, sizeof(bits));
      hash = (hash ^ bits) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
  };
  const auto mix_cells = [&](Layout::Range range) {
    for (int b = 0; b < space_.n_batches(); ++b)
      mix(lanes_of(state.cells(b)[range.first]), range.size * lanes);
  };
  if (law.depends_on_velocity())
    mix_cells(space_.layout().cell_velocity);
  for (int field = 0; field < space_.layout().n_transported(); ++field)
    if (problem_.uses(law, field)) {
      mix_cells(space_.layout().cell_field(field));
      for (int face = 0; face < static_cast<int>(space_.mesh().faces().size()); ++face)
        mix(state.face(face) + space_.layout().face_field(field).first, space_.layout().face_density.size);
      mix(model_.admissible(field).data(), 2);
    }
  return hash;
}

void PointLaws::load(const Expression& law, const char* name, Sign sign, int batch, const State& state,
                     double time, int face) {
  const Element& element = space_.element();
  const std::optional<Expression>& density = problem_.fluid.density;
  const bool sees_density = law.depends_on_density() && density;
  law_ = &law;
  face_ = face;
  stays_in_cell_ = extends_ = false;
  name_ = name;
  sign_ = sign;
  clips_ = sign != Sign::any || !law.is_affine() || (sees_density && !density->is_affine());
  batch_ = &space_.batch(batch);
  quadrature_ = face == in_cell ? &element.cell_quadrature : &element.face_quadrature;
  results_.resize(quadrature_->size());
  arguments_ = {{}, time};
  arguments_.scalars = point_fields_.data() + 1;
  for (int lane = 0; lane < lanes; ++lane) {
    const Mesh::Cell& cell = space_.mesh().cells()[batch_->cell(lane)];
    maps_[lane] = face == in_cell ? cell.map
                                  : cell.face_map(face < cell.n_faces() ? face : 0,
                                                  cell.curve ? AffineMap::identity(element.shape) : cell.map);
  }
  load_fields(state, face);

  if (law.depends_on_velocity()) {
    const Transform& transform = element.polynomials(element.velocity_degree).cell;
    velocity_modes_.resize(transform.n_modes());
    velocity_.resize(quadrature_->size());
    VelocityExpansion(element).expand(*batch_, state.cells(batch), velocity_modes_.data());
    transform.evaluate(velocity_modes_.data(), velocity_.data());
  }
}

void PointLaws::load_fields(const State& state, int face) {
  const Layout& layout = space_.layout();
  const Polynomials& polynomials = space_.element().polynomials(space_.element().degree);
  used_fields_.clear();
  for (int field = 0; field < layout.n_transported(); ++field) {
    if (!problem_.uses(*law_, field))
      continue;
    used_fields_.push_back(field);
    admissible_[field] = model_.admissible(field);
    fields_[field].resize(quadrature_->size());
    const Simd* modes = state.cells(batch_->index()) + layout.cell_field(field).first;
    std::vector<Simd> face_modes;
    for (int m = 0; face != in_cell && m < layout.face_density.size; ++m)
      face_modes.emplace_back([&](int lane) {
        return state.face(batch_->faces[face].indices[lane])[layout.face_field(field).first + m];
      });
    modes = face == in_cell ? modes : face_modes.data();
    (face == in_cell ? polynomials.cell : polynomials.face).evaluate(modes, fields_[field].data());
    means_[field] = modes[0];
  }
}

bool PointLaws::choose_point(int q, int lane) {
  if (law_->depends_on_position() ||
      (problem_.fluid.density && problem_.fluid.density->depends_on_position()))
    arguments_.position = position(q, lane);
  bool is_within_data = true;
  if (law_->depends_on_velocity()) {
    arguments_.velocity = get_lane(velocity_[q], lane);
    is_within_data = !has_started_;
  }
  for (const int field : used_fields_) {
    const auto [lowest, highest] = admissible_[field];
    const double value = lanes_of(fields_[field][q])[lane];
    // An iterate that is not a number fails by itself.
    point_fields_[field] = std::isnan(value) ? model_.range(field)[0]
                           : clips_          ? std::clamp(value, lowest, highest)
                                             : value;
    is_within_data &= !has_started_ || (clips_ && !model_.traits(field).is_open_ended);
  }
  return is_within_data;
}

bool PointLaws::reflect(int q, int lane) {
  bool has_moved = false;
  for (const int field : used_fields_)
    if (const double excess = lanes_of(fields_[field][q])[lane] - point_fields_[field];
        extends_ && std::abs(excess) > 0) {
      point_fields_[field] =
          std::clamp(point_fields_[field] - excess, admissible_[field][0], admissible_[field][1]);
      has_moved = true;
    }
  return has_moved;
}

Point PointLaws::position(int q, int lane) const {
  if (stays_in_cell_)
    return space_.mesh().cells()[batch_->cell(lane)].position_of(
        AffineMap::identity(space_.element().shape).center());
  if (batch_->curvature && face_ == in_cell)
    return get_lane(batch_->curvature->points[q].position, lane);
  const Point point = maps_[lane](quadrature_->points[q]);
  const CurvedMap* curve =
      batch_->curvature ? space_.mesh().cells()[batch_->cell(lane)].curve.get() : nullptr;
  return curve != nullptr ? (*curve)(point) : point;
}

Point PointLaws::evaluate() {
  if (law_->depends_on_density())
    arguments_.density =
        problem_.fluid.density ? problem_.fluid.density->scalar(arguments_) : point_fields_[0];
  return law_->vector(arguments_);
}

bool PointLaws::is_valid(const Point& value) const {
  return std::isfinite(value[0] + value[1] + value[2]) &&
         (sign_ == Sign::any || value[0] > 0 || (sign_ == Sign::not_negative && value[0] == 0));
}

const std::vector<Vector3>& PointLaws::values() {
  for (int q = 0; q < quadrature_->size(); ++q)
    for (int lane = 0; lane < lanes; ++lane) {
      const bool is_within_data = choose_point(q, lane);
      Point value;
      try {
        value = evaluate();
        if (reflect(q, lane))
          value = 2 * value - evaluate();
        if (is_valid(value)) {
          set_lane(results_[q], lane, value);
          continue;
        }
      } catch (const InputError&) {  // The second try says it again.
      }
      try {
        choose_point(q, lane);
        value = retry_without_overshoots(lane);
        if (!is_valid(value))
          law_->refuse(concatenate(
              "the ", name_,
              !std::isfinite(value[0] + value[1] + value[2]) && sign_ != Sign::positive
                  ? " is not finite"
                  : concatenate(sign_ == Sign::positive ? " must be positive" : " must not be negative",
                                ", but is ", value[0]),
              describe_point(q, lane)));
      } catch (const InputError& error) {
        if (is_within_data)
          throw;
        throw SolveError(error.what());
      }
      set_lane(results_[q], lane, value);
    }
  return results_;
}

Point PointLaws::retry_without_overshoots(int lane) {
  for (const int field : used_fields_) {
    const auto [lowest, highest] = model_.range(field);
    const double mean = model_.traits(field).is_open_ended ? lanes_of(means_[field])[lane] : lowest;
    point_fields_[field] = std::clamp(point_fields_[field], std::min(lowest, mean), std::max(highest, mean));
  }
  return evaluate();
}

const std::vector<Vector3>& PointLaws::slopes(int argument) {
  // Central differences over this share of an argument's range leave ten digits.
  constexpr double relative_step = 1e-5;
  const int field = argument - Slope::first_field;
  double& variable = field < 0 ? arguments_.velocity[argument] : point_fields_[field];
  const auto [lowest, highest] = field < 0 ? std::array<double, 2>{} : model_.range(field);
  const double scale = field < 0 ? model_.scales.velocity : model_.scale(field);
  const double width = std::max(highest - lowest, 1e-3 * scale);
  const auto [floor, ceiling] = field < 0 || !clips_ ? all_numbers : admissible_[field];
  const double share = law_->is_affine() && !clips_ ? 0.1 : relative_step;

  arguments_.is_survey = true;
  for (int q = 0; q < quadrature_->size(); ++q)
    for (int lane = 0; lane < lanes; ++lane) {
      choose_point(q, lane);
      reflect(q, lane);
      const double step = share * (field < 0 ? norm(arguments_.velocity) + width : width);
      const double center =
          ceiling - floor > 2 * step ? std::clamp(variable, floor + step, ceiling - step) : variable;
      variable = center + step;
      const Point above = evaluate();
      variable = center - step;
      const Point slope = 1 / ((center + step) - (center - step)) * (above - evaluate());
      set_lane(results_[q], lane, std::isfinite(slope[0] + slope[1] + slope[2]) ? slope : Point());
    }
  arguments_.is_survey = false;
  return results_;
}

std::string PointLaws::describe_point(int q, int lane) const {
  const int dimension = space_.mesh().dimension();
  std::string text = concatenate(" at ", to_string(position(q, lane), dimension), ", t = ", arguments_.time);
  for (const int field : used_fields_)
    text += concatenate(", ", field == 0 ? "rho" : space_.layout().field_names[field], " = ",
                        point_fields_[field]);
  if (law_->depends_on_velocity())
    text += ", velocity " + to_string(arguments_.velocity, dimension);
  return text;
}

}  // namespace atwood
