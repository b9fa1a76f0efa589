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
/// The inflow of a smooth flow stays below this many times the root mean square speed.
constexpr double runaway_ratio = 4;
/// In a diffuser that settles, the kinetic energy that enters and stays is below this many times the
/// pressures' work.
constexpr double self_feeding_ratio = 5;

bool is_open(const BoundaryCondition& condition) {
  return condition.type == BoundaryCondition::Type::traction;
}

/// Whether a fluid at rest outside could exert the traction on a face: a pressure, the same all along a
/// level.
bool fits_fluid_at_rest(const Expression& traction, const AffineMap& face, const Point& normal,
                        const Point& down, double time) {
  const Point center = face.center();
  const Point value = traction.survey({center, time, normal});
  if (norm(cross(value, normal)) > 1e-6 * norm(value))
    return false;
  std::vector<Point> levels(face.axes.begin(), face.axes.begin() + face.shape.dimension);
  if (const Point level = cross(normal, down); norm(level) > 1e-6 * norm(down)) {
    levels.clear();
    if (face.shape.dimension == 2)
      levels.push_back(std::sqrt(face.measure()) / norm(level) * level);
  }
  return std::all_of(levels.begin(), levels.end(), [&](const Point& level) {
    return !(norm(traction.survey({center + 0.1 * level, time, normal}) - value) > 1e-9 * norm(value));
  });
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

Backflow::Backflow(const Space& space, const Model& model, const Problem& problem, double end_time)
    : space_(space), scales_(model.scales), problem_(problem) {
  const auto drags = std::make_shared<std::vector<Drag>>(space.n_boundary_faces());
  least_drags_ = drags;
  if (problem.is_closed())
    return;
  const Mesh& mesh = space.mesh();
  const Communicator& communicator = mesh.communicator();
  const Fluid& fluid = problem.fluid;
  const auto& [lower, upper] = mesh.bounding_box();
  const Point force = fluid.body_force.survey({lower, 0, {}, 1});
  const Point down = norm(fluid.gravity) > 0 ? fluid.gravity : force;
  head_of_force_ = norm(force) * norm(upper - lower);

  struct Survey {
    Bounds bounds;
    double area = 0, area_in_motion = 0;
  };
  std::vector<Survey> surveys(problem.boundaries.size());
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
      const Point normal = map.outward_normal(f);
      // Mass conservation ties the tangential velocity to the normal one in the ratio of the cell's sides.
      const double width = face.measure() / (mesh.dimension() == 2 ? 1 : face.diameter());
      const double slenderness = map.measure() / face.measure() / width;
      const Batch& batch = space.batch(c / lanes);
      for (int lane = c % lanes; lane < lanes && batch.cell(lane) == c; ++lane)
        (*drags)[batch.faces[f].boundary->index].stiffness[lane] =
            std::max(0., slenderness * slenderness - 4);
      Survey& survey = surveys[boundary];
      for (int v = 0; v < face.shape.n_vertices(); ++v)
        survey.bounds.add(face.vertex(v));
      survey.area += face.measure();
      const std::array<double, 3> shares{0, 0.2718, 0.7071};
      if (!std::all_of(shares.begin(), shares.end(), [&](double share) {
            return fits_fluid_at_rest(condition.data, face, normal, down, share * end_time);
          }))
        survey.area_in_motion += face.measure();
    }

  for (std::size_t b = 0; b < surveys.size(); ++b) {
    Point extent;
    for (int a = 0; a < mesh.dimension(); ++a)
      extent[a] = communicator.max(surveys[b].bounds.upper[a]) - communicator.min(surveys[b].bounds.lower[a]);
    const double area = communicator.sum(surveys[b].area);
    const bool knows_the_flow = communicator.sum(surveys[b].area_in_motion) > area / 2;
    const Mode mode = problem.boundaries[b].backflow;
    modes_.push_back(area == 0 || (mode == Mode::automatic && knows_the_flow) ? Mode::free : mode);
    free_wavenumbers_.push_back(mode == Mode::damped || area == 0 ? 0 : free_reynolds_number / norm(extent));
  }
}

Openings Backflow::examine(const State& state, const BoundaryValues& given,
                           const Coefficients& viscosity) const {
  if (modes_.empty())
    return {{}, {}, {}, {}, least_drags_};
  const Timer timer(Task::data);
  Openings openings = integrate(state, given, viscosity);
  const std::vector<BoundaryFlow>& sums = openings.flows;
  double net_energy = 0, open_energy = 0;
  for (std::size_t b = 0; b < sums.size(); ++b) {
    net_energy += sums[b].energy_in - sums[b].energy_out;
    open_energy += modes_[b] == Mode::automatic ? sums[b].energy_in : 0;
  }

  std::vector<Weights> weights(sums.size());

  for (std::size_t b = 0; b < sums.size(); ++b)
    if (modes_[b] == Mode::damped)
      weights[b] = {1, 1, {}, 0};
    else if (modes_[b] == Mode::automatic)
      weights[b] = weigh(sums[b], open_energy > 0 ? net_energy / open_energy : 0);
    else if (is_open(problem_.boundaries[b]) && sums[b].n_fast_faces > 0)
      openings.unguarded_inlets.push_back(static_cast<int>(b));

  for (std::size_t b = 0; b < sums.size(); ++b)
    if (sums[b].n_fast_faces > 0 && weights[b].disturbance > noticed_disturbance)
      openings.disturbed_inlets.push_back(static_cast<int>(b));

  openings.drags = std::make_shared<std::vector<Drag>>(spread(weights));
  return openings;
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
          drag.free_wavenumber[lane] = free_wavenumbers_[b];
          set_lane(drag.drift, lane, weights[b].drift);
        }
  return drags;
}

std::vector<int> Backflow::catch_runaways(const State& state, const Openings& openings) {
  std::vector<int> caught;
  for (const int boundary : openings.unguarded_inlets)
    if (problem_.boundaries[boundary].backflow == Mode::automatic &&
        space_.communicator().max(openings.fastest_inflows[boundary]) >
            runaway_ratio * space_.norms(state).velocity)
      caught.push_back(boundary);
  if (feeds_itself(openings.flows))
    for (int b = 0; b < static_cast<int>(openings.flows.size()); ++b)
      if (modes_[b] == Mode::automatic && openings.flows[b].n_fast_faces > 0)
        caught.push_back(b);
  for (const int boundary : caught)
    damp_runaway(boundary);
  return caught;
}

bool Backflow::feeds_itself(const std::vector<BoundaryFlow>& flows) {
  double inflow = 0, outflow = 0, power = 0, kept_energy = 0;
  for (std::size_t b = 0; b < flows.size(); ++b) {
    inflow += modes_[b] == Mode::automatic ? flows[b].inflow : 0;
    outflow += is_open(problem_.boundaries[b]) ? flows[b].outflow : 0;
    power += flows[b].power;
    kept_energy += ((modes_[b] == Mode::automatic ? flows[b].energy_in : 0) - flows[b].energy_out) / 2;
  }
  const double other_head = scales_.density * scales_.velocity * scales_.velocity + head_of_force_;
  return inflow > std::exchange(last_inflow_, inflow) && outflow > inflow / 2 &&
         kept_energy > self_feeding_ratio * (std::abs(power) + inflow * other_head);
}

void Backflow::damp_runaway(int boundary) {
  if (modes_.empty() || !is_open(problem_.boundaries[boundary]) ||
      problem_.boundaries[boundary].backflow != Mode::automatic)
    return;
  if (modes_[boundary] != Mode::free)
    free_wavenumbers_[boundary] = 0;
  modes_[boundary] = modes_[boundary] == Mode::free ? Mode::automatic : Mode::damped;
  runaways_.push_back(boundary);
}

Openings Backflow::integrate(const State& state, const BoundaryValues& given,
                             const Coefficients& viscosity) const {
  const Element& element = space_.element();
  const Polynomials& polynomials = element.polynomials(element.velocity_degree);
  std::vector<Vector3> velocity(polynomials.cell.n_modes());
  std::vector<Vector3> trace(polynomials.face.n_modes()), values(element.face_quadrature.size());
  Openings openings;
  std::vector<BoundaryFlow>& all = openings.flows = std::vector(modes_.size(), BoundaryFlow{});
  openings.fastest_inflows.assign(modes_.size(), 0);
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
        BoundaryFlow& sums = all[boundary];

        const double area = face.area[lane];
        const double flux = area * means.normal[lane];
        const double density = problem_.fluid.reference_density.value_or(
            std::abs(state.face(face.indices[lane])[space_.layout().face_density.first]));
        (flux < 0 ? sums.inflow : sums.outflow) += std::abs(flux);
        (flux < 0 ? sums.energy_in : sums.energy_out) += std::abs(flux) * density * square[lane];
        openings.fastest_inflows[boundary] =
            std::max(openings.fastest_inflows[boundary], flux < 0 ? std::sqrt(square[lane]) : 0);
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
        sums.n_fast_faces +=
            -flux * density > area * free_wavenumbers_[boundary] * viscosity.batches[b].largest[lane] ? 1 : 0;
      }
    }
  }
  space_.communicator().sum(&all[0].inflow, all.size() * sizeof(BoundaryFlow) / sizeof(double));
  return openings;
}

Backflow::Weights Backflow::weigh(const BoundaryFlow& sums, double net_energy_share) {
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
