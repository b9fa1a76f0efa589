#include "atwood/data/backflow.h"

#include "atwood/base/timers.h"
#include "atwood/mesh/bounds.h"
#include "atwood/space/cell_modes.h"

namespace atwood {
namespace {

using Mode = BoundaryCondition::Backflow;

/// Viscosity absorbs what enters up to this Reynolds number, on the boundary's width. The trace inequality
/// gives 4 pi for a half space.
constexpr double free_reynolds_number = 10;
/// An inflow counts as disturbed once the tangential velocity varies by this share of the speed. The error of
/// a parallel flow is far less.
constexpr double disturbed_share = 0.05;
/// Eddies that leave vary it by this much. The drag on a backflow causes half as much, and must not sustain
/// itself.
constexpr double eddy_share = 0.25;
/// A variation of 1% of the speed, at which the drag starts to matter.
constexpr double noticed_disturbance = 0.04;
/// In radians.
constexpr double least_slant = 0.01;
/// A tangential velocity that varies by less than this share of itself is no error of a parallel flow.
constexpr double even_share = 0.03;
/// A stress s that only moving fluid can exert stands for speeds up to this many times sqrt(s / rho).
constexpr double speed_of_stress = 10;
/// In a diffuser that settles, the kinetic energy that enters and stays is below this many times the
/// pressures' work.
constexpr double self_feeding_ratio = 5;

bool is_open(const BoundaryCondition& condition) {
  return condition.type == BoundaryCondition::Type::traction;
}

/// The square of the part of a traction that a fluid at rest outside could not exert. That exerts a pressure,
/// the same all along a level; `width` is the length over which a change along a level adds up.
double squared_dynamic_stress(const Expression& traction, const AffineMap& face, const Point& normal,
                              const Point& down, double width, double time) {
  const Point center = face.center();
  const Point value = traction.survey({center, time, normal});
  double square = std::pow(norm(cross(value, normal)), 2);
  for (int a = 0; a < face.shape.dimension; ++a) {
    const Point along = 1 / norm(face.axes[a]) * face.axes[a];
    const Point slope = down - dot(down, normal) * normal;
    // The level part of that direction. On a face that is level itself, this is the whole.
    const Point level = norm(slope) > std::sqrt(std::numeric_limits<double>::epsilon()) * norm(down)
                            ? along - dot(along, slope) / dot(slope, slope) * slope
                            : along;
    const double distance = norm(face.axes[a]) / 4;
    square += std::pow(
        norm(traction.survey({center + distance * level, time, normal}) - value) * width / distance, 2);
  }
  return std::isfinite(square) ? square : 0;
}

/// Of the velocity, over a boundary face.
struct FaceMeans {
  FaceMeans(const Batch::Face& face, const Quadrature& quadrature, const std::vector<Vector3>& velocity) {
    for (int q = 0; q < quadrature.size(); ++q) {
      const Vector3 n = face.true_normal(q);
      const Simd weight = quadrature.weights[q];
      const Simd un = dot(velocity[q], n);
      const Vector3 along = velocity[q] - un * n;
      normal += weight * un;
      square += weight * dot(velocity[q], velocity[q]);
      tangential += weight * along;
      tangential_square += weight * dot(along, along);
      for (int i = 0; i < 3; ++i) {
        projector[i] -= weight * n[i] * n;
        projector[i][i] += weight;
      }
    }
  }

  Simd normal = 0, square = 0, tangential_square = 0;
  Vector3 tangential{};
  Tensor3 projector{};
};

}  // namespace

Backflow::Backflow(const Space& space, const Model& model, const Problem& problem)
    : space_(space), model_(model), problem_(problem) {
  const auto drags = std::make_shared<std::vector<Drag>>(space.n_boundary_faces());
  least_drags_ = drags;
  if (problem.is_closed())
    return;
  const Mesh& mesh = space.mesh();
  const Communicator& communicator = mesh.communicator();
  force_ = problem.fluid.body_force.survey({mesh.bounding_box()[0], 0, {}, 1});
  openings_.resize(problem.boundaries.size());
  std::vector<Bounds> bounds(openings_.size());
  for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c)
    for (int f = 0; f < mesh.shape().n_faces(); ++f) {
      const int boundary = mesh.faces()[mesh.cells()[c].faces[f]].boundary;
      if (boundary == Mesh::interior)
        continue;
      const BoundaryCondition& condition = problem.boundaries[boundary];
      if ((is_open(condition) || !condition.data.is_zero()) &&
          (batches_.empty() || batches_.back() != c / lanes))
        batches_.push_back(c / lanes);
      if (!is_open(condition))
        continue;
      const AffineMap map = mesh.cells()[c].tangent(AffineMap::identity(mesh.shape()).face(f).center());
      const AffineMap face = map.face(f);

      // Mass conservation ties the tangential velocity to the normal one in the ratio of the cell's sides.
      const double width = face.measure() / (mesh.dimension() == 2 ? 1 : face.diameter());
      const double slenderness = map.measure() / face.measure() / width;
      const Batch& batch = space.batch(c / lanes);
      for (int lane = c % lanes; lane < lanes && batch.cell(lane) == c; ++lane)
        (*drags)[batch.faces[f].boundary->index].stiffness[lane] =
            std::max(0., slenderness * slenderness - 4);
      for (int v = 0; v < face.shape.n_vertices(); ++v)
        bounds[boundary].add(face.vertex(v));
      openings_[boundary].area += face.measure();
      openings_[boundary].faces.push_back({face, map.outward_normal(f)});
    }

  for (std::size_t b = 0; b < openings_.size(); ++b) {
    Opening& opening = openings_[b];
    Point extent;
    for (int a = 0; a < mesh.dimension(); ++a)
      extent[a] = communicator.max(bounds[b].upper[a]) - communicator.min(bounds[b].lower[a]);
    opening.area = communicator.sum(opening.area);
    opening.width = norm(extent);
    opening.free_wavenumber =
        opening.area == 0 || has_mode(b, Mode::damped) ? 0 : free_reynolds_number / opening.width;
  }
}

bool Backflow::has_mode(std::size_t boundary, Mode mode) const {
  return openings_[boundary].area > 0 && problem_.boundaries[boundary].backflow == mode;
}

void Backflow::find_free_fluxes(double time) {
  const Point down = norm(model_.options.gravity) > 0 ? model_.options.gravity : force_;
  for (std::size_t b = 0; b < openings_.size(); ++b) {
    const Expression& traction = problem_.boundaries[b].data;
    if (!has_mode(b, Mode::automatic) || (time_ && (time_ == time || !traction.depends_on_time())))
      continue;
    Opening& opening = openings_[b];
    double integral = 0;
    for (const auto& [face, normal] : opening.faces)
      integral += face.measure() * squared_dynamic_stress(traction, face, normal, down, opening.width, time);
    const double stress = std::sqrt(space_.communicator().sum(integral) / opening.area);
    opening.free_flux = speed_of_stress *
                        std::sqrt(stress * model_.options.reference_density.value_or(model_.scales.density));
  }
  time_ = time;
}

Openings Backflow::examine(double time, const State& state, const BoundaryValues& given,
                           const Coefficients& viscosity) {
  Openings result{{}, {}, least_drags_};
  if (openings_.empty())
    return result;
  const Timer timer(Task::data);
  find_free_fluxes(time);
  const std::vector<Flow> flows = integrate(state, given, viscosity);

  double net_energy = 0, open_energy = 0;
  for (std::size_t b = 0; b < flows.size(); ++b) {
    net_energy += flows[b].energy_in - flows[b].energy_out;
    open_energy += has_mode(b, Mode::automatic) ? flows[b].energy_in : 0;
  }
  const double least_weight = self_feeding(flows);
  std::vector<Weights> weights(flows.size());
  for (std::size_t b = 0; b < flows.size(); ++b) {
    if (has_mode(b, Mode::damped))
      weights[b] = {1, 1, {}, 0};
    if (has_mode(b, Mode::automatic)) {
      weights[b] = weigh(flows[b], open_energy > 0 ? net_energy / open_energy : 0);
      weights[b].normal = std::max(weights[b].normal, least_weight);
    }
    if (flows[b].n_fast_faces > 0 && has_mode(b, Mode::free))
      result.unguarded_inlets.push_back(static_cast<int>(b));
    if (flows[b].n_fast_faces > 0 && has_mode(b, Mode::automatic) &&
        std::max(weights[b].disturbance, least_weight) > noticed_disturbance)
      result.disturbed_inlets.push_back(static_cast<int>(b));
  }
  result.drags = std::make_shared<std::vector<Drag>>(spread(weights));
  return result;
}

double Backflow::self_feeding(const std::vector<Flow>& flows) const {
  double inflow = 0, outflow = 0, power = 0, energy_in = 0, energy_out = 0;
  for (std::size_t b = 0; b < flows.size(); ++b) {
    inflow += has_mode(b, Mode::automatic) ? flows[b].inflow : 0;
    energy_in += has_mode(b, Mode::automatic) ? flows[b].energy_in / 2 : 0;
    outflow += is_open(problem_.boundaries[b]) ? flows[b].outflow : 0;
    energy_out += flows[b].energy_out / 2;
    power += flows[b].power;
  }
  const auto [lightest, heaviest] = model_.range(0);
  const double head =
      (norm(force_) + norm(model_.options.gravity) * (heaviest - lightest)) * model_.scales.length;
  const double surplus = energy_in - energy_out - self_feeding_ratio * (std::abs(power) + inflow * head);
  return surplus > 0 ? surplus / energy_in * std::min(1., outflow / inflow) : 0;
}

std::vector<Drag> Backflow::spread(const std::vector<Weights>& weights) const {
  std::vector<Drag> drags = *least_drags_;
  for (const int batch : batches_)
    for (const Batch::Face& face : space_.batches()[batch].faces)
      for (int lane = 0; face.boundary && lane < lanes; ++lane)
        if (const int b = space_.mesh().faces()[face.indices[lane]].boundary; b != Mesh::interior) {
          Drag& drag = drags[face.boundary->index];
          drag.normal[lane] = weights[b].normal;
          drag.tangential[lane] = weights[b].tangential;
          drag.free_wavenumber[lane] = openings_[b].free_wavenumber;
          drag.free_flux[lane] = openings_[b].free_flux;
          set_lane(drag.drift, lane, weights[b].drift);
        }
  return drags;
}

std::vector<Backflow::Flow> Backflow::integrate(const State& state, const BoundaryValues& given,
                                                const Coefficients& viscosity) const {
  const Element& element = space_.element();
  const Polynomials& polynomials = element.polynomials(element.velocity_degree);
  std::vector<Vector3> velocity(polynomials.cell.n_modes());
  std::vector<Vector3> trace(polynomials.face.n_modes()), values(element.face_quadrature.size());
  std::vector all(openings_.size(), Flow{});
  for (const int b : batches_) {
    const Batch& batch = space_.batch(b);
    VelocityExpansion(element).expand(batch, state.cells(b), velocity.data());
    for (int f = 0; f < element.shape.n_faces(); ++f) {
      const Batch::Face& face = batch.faces[f];
      if (!face.boundary)
        continue;
      polynomials.traces[f].forward.apply(velocity.data(), trace.data());
      polynomials.face.evaluate(trace.data(), values.data());
      const FaceMeans means(face, element.face_quadrature, values);
      const Simd& square = means.square;
      Simd power = 0;
      const std::vector<Vector3>& traction = given.faces[face.boundary->index].modes;
      for (std::size_t m = 0; m < traction.size(); ++m)
        power += face.boundary->is_traction * dot(traction[m], trace[m]);
      for (int lane = 0; lane < batch.n_cells; ++lane) {
        const int boundary = space_.mesh().faces()[face.indices[lane]].boundary;
        if (boundary == Mesh::interior)
          continue;
        Flow& sums = all[boundary];

        const double area = face.area[lane];
        const double flux = area * means.normal[lane];
        const double density = problem_.fluid.reference_density.value_or(
            std::abs(state.face(face.indices[lane])[space_.layout().face_density.first]));
        (flux < 0 ? sums.inflow : sums.outflow) += std::abs(flux);
        (flux < 0 ? sums.energy_in : sums.energy_out) += std::abs(flux) * density * square[lane];

        sums.power += area * power[lane];
        sums.area += area;
        sums.stiff_area += area * (1 + (*least_drags_)[face.boundary->index].stiffness[lane]);
        sums.square += area * square[lane];
        sums.tangential_square += area * means.tangential_square[lane];
        for (int i = 0; i < 3; ++i) {
          sums.tangential[i] += area * means.tangential[i][lane];
          for (int j = 0; j < 3; ++j)
            sums.projector[i][j] += area * means.projector[i][j][lane];
        }
        const Opening& opening = openings_[boundary];
        const double free_flux =
            std::hypot(opening.free_flux, opening.free_wavenumber * viscosity.batches[b].largest[lane]);
        sums.n_fast_faces += -flux * density > area * free_flux ? 1 : 0;
      }
    }
  }
  space_.communicator().sum(&all[0].inflow, all.size() * sizeof(Flow) / sizeof(double));
  return all;
}

Backflow::Weights Backflow::weigh(const Flow& sums, double net_energy_share) {
  if (!(sums.square > 0))
    return {1, 1, {}, 0};
  // The uniform stream that best fits the tangential velocity.
  Matrix gram(3, 3);
  for (int i = 0; i < 3; ++i)
    std::copy_n(sums.projector[i].begin(), 3, gram.row(i));
  for (int i = 0; i < 3; ++i)
    gram(i, i) += 1e-12 * gram(2, 2) + 1e-12 * gram(1, 1);
  const std::vector<double> fit = least_squares(gram, {sums.tangential.begin(), sums.tangential.end()}, 0);
  const Point stream{fit[0], fit[1], fit[2]};
  const double variation =
      sums.tangential_square - dot(stream, {sums.tangential[0], sums.tangential[1], sums.tangential[2]});

  const double disturbance = std::clamp(
      sums.stiff_area / sums.area * variation / (disturbed_share * disturbed_share * sums.square), 0., 1.);
  // A stream that is nearly normal counts as normal, unless it is truly uniform: nothing else would hold its
  // direction.
  const double doubt = std::clamp(variation / (even_share * even_share), 1e-14 * sums.square,
                                  least_slant * least_slant * sums.square);
  const double slant = std::min(1., dot(stream, stream) * sums.area / doubt);
  const double outlet_share = sums.outflow < sums.inflow ? sums.outflow / sums.inflow : 1;
  const double eddies = std::min(1., std::pow(variation / (eddy_share * eddy_share * sums.square), 2));
  return {std::clamp(disturbance * net_energy_share, eddies * outlet_share, 1.), 1,
          (1 - disturbance) * slant * stream, disturbance};
}

}  // namespace atwood
