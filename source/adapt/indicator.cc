#include "atwood/adapt/indicator.h"

#include <map>

#include "atwood/form/solution.h"
#include "atwood/space/traces.h"

namespace atwood {
namespace {

/// Of what the other fields could drive. Less may come of their errors alone, as do the currents of a
/// layering's projection.
constexpr double least_share_of_driven = 0.01;
/// Of a field's scale. What varies by less may be round-off.
constexpr double least_share_of_scale = 1e-6;
constexpr double least_contrast = 1e-9;

/// For each cell of a family, the square of what its parent's polynomial misses there.
std::vector<double> squared_losses(const Families& families, std::vector<std::vector<double>> children) {
  const auto n_modes = static_cast<int>(children[0].size());
  std::vector<double> parent(n_modes), part(n_modes), losses(children.size());
  for (int child = 0; child < families.n_children(); ++child) {
    families.to_parent(child, n_modes, 1, children[child].data(), part.data());
    for (int i = 0; i < n_modes; ++i)
      parent[i] += part[i];
  }
  for (int child = 0; child < families.n_children(); ++child) {
    families.to_child(child, n_modes, 1, parent.data(), part.data());
    for (int i = 0; i < n_modes; ++i)
      losses[child] += (children[child][i] - part[i]) * (children[child][i] - part[i]);
  }
  return losses;
}

std::vector<std::vector<Vector3>> velocity_modes(const Space& space, const State& state) {
  const Element& element = space.element();
  std::vector<std::vector<Vector3>> modes(
      space.n_batches(), std::vector<Vector3>(element.polynomials(element.velocity_degree).cell.n_modes()));
  for (int b = 0; b < space.n_batches(); ++b)
    VelocityExpansion(element).expand(space.batch(b), state.cells(b), modes[b].data());
  return modes;
}

}  // namespace

PerField error_scales(const Space& space, const Model& model, const std::vector<std::vector<double>>& gains,
                      const State& state) {
  Simd largest_square = 0;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Simd* weighted = space.weighted_velocity(b, state);
    Simd square = 0;
    for (int i = 0; i < space.layout().cell_velocity.size; ++i)
      square += weighted[i] * state.cells(b)[i];
    largest_square = max(largest_square, square);
  }
  const auto contrast = [&](int field) { return model.range(field)[1] - model.range(field)[0]; };
  double buoyancy = norm(model.options.gravity) * contrast(0);
  for (int field = 0; !gains.empty() && field + 1 < static_cast<int>(gains[0].size()); ++field)
    buoyancy += gains[0][1 + field] * contrast(field);
  const double buoyant_speed =
      std::sqrt(buoyancy * model.scales.length / model.options.reference_density.value_or(model.range(0)[1]));

  PerField scales(space.n_fields());
  scales[0] = std::max({std::sqrt(space.communicator().max(hmax(largest_square))),
                        least_share_of_driven * buoyant_speed, least_share_of_scale * model.scales.velocity});
  for (int field = 0; field < space.layout().n_transported(); ++field)
    scales[1 + field] =
        std::max(contrast(field), (model.traits(field).is_uniform ? 1 : least_contrast) * model.scale(field));
  const PerField own = scales;
  for (std::size_t i = 1; i < gains.size(); ++i)
    for (std::size_t j = 0; j < gains[i].size(); ++j)
      if (j != i)
        scales[i] = std::max(
            scales[i], least_share_of_driven * gains[i][j] * own[j] /
                           (std::max(own[0], model.scales.velocity) / model.scales.length + gains[i][i]));
  return scales;
}

double peak_to_mean(int degree) {
  return 1 / std::sqrt(2 * degree + 3);
}

std::vector<double> cell_errors(const Space& space, const State& state, const PerField& units) {
  const Layout& layout = space.layout();
  const Element& element = space.element();
  const Polynomials& polynomials = element.polynomials(element.degree);
  const Polynomials& velocity_space = element.polynomials(element.velocity_degree);
  const auto velocities = velocity_modes(space, state);
  std::vector<Vector3> velocity_trace(velocity_space.face.n_modes());
  std::vector<Simd> trace(polynomials.face.n_modes()), faces(layout.most_faces * layout.face_size);

  std::vector<double> errors;
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    Space::gather_faces(batch, state.face(0), layout.face_size, layout.face_size, faces.data(),
                        layout.face_size);
    Simd largest = 0;
    for (int f = 0; f < batch.n_faces(); ++f) {
      const Simd* on_face = &faces[f * layout.face_size];
      const auto take_in = [&](const Simd& square, double unit) {
        where(batch.faces[f].area > 0, largest) = max(largest, square / (unit * unit));
      };
      take_trace(batch, velocity_space, f, velocities[b].data(), velocity_trace.data());
      Simd square = 0;
      for (std::size_t m = 0; m < trace.size(); ++m)
        for (int a = 0; a < layout.dimension; ++a) {
          const Simd jump = velocity_trace[m][a] - on_face[layout.face_velocity[m] + a];
          square += jump * jump;
        }
      take_in(square, units[0]);

      for (int field = 0; field < layout.n_transported(); ++field) {
        take_trace(batch, polynomials, f, state.cells(b) + layout.cell_field(field).first, trace.data());
        square = 0;
        for (std::size_t m = 0; m < trace.size(); ++m) {
          const Simd jump = trace[m] - on_face[layout.face_field(field).first + m];
          square += jump * jump;
        }
        take_in(square, units[1 + field]);
      }
    }
    for (int lane = 0; lane < batch.n_cells; ++lane)
      errors.push_back(peak_to_mean(element.degree) * std::sqrt(largest[lane]));
  }
  return errors;
}

std::vector<double> coarser_errors(const Space& space, const Families& families, const State& state,
                                   const PerField& units, const std::vector<double>& errors) {
  // Errors that are not smooth grow less than their order says.
  constexpr double guessed_growth = 4;
  std::vector<double> result = errors;
  for (double& error : result)
    error *= guessed_growth;

  const Layout& layout = space.layout();
  const auto velocities = velocity_modes(space, state);
  for (const std::vector<int>& family : whole_families(space.mesh())) {
    for (const int cell : family)
      result[cell] = errors[cell];
    const auto take_in = [&](int n_modes, double unit, const auto& mode) {
      std::vector<std::vector<double>> children(family.size(), std::vector<double>(n_modes));
      for (std::size_t child = 0; child < family.size(); ++child)
        for (int i = 0; i < n_modes; ++i)
          children[child][i] = lanes_of(mode(family[child] / lanes, i))[family[child] % lanes];
      const std::vector<double> losses = squared_losses(families, std::move(children));
      for (std::size_t child = 0; child < family.size(); ++child)
        result[family[child]] = std::max(result[family[child]], std::sqrt(losses[child]) / unit);
    };
    // Convection sees the velocity only to degree k.
    for (int a = 0; a < layout.dimension; ++a)
      take_in(layout.cell_density.size, units[0],
              [&](int b, int i) -> const Simd& { return velocities[b][i][a]; });
    for (int field = 0; field < layout.n_transported(); ++field)
      take_in(layout.cell_density.size, units[1 + field], [&](int b, int i) -> const Simd& {
        return state.cells(b)[layout.cell_field(field).first + i];
      });
  }
  return result;
}

std::vector<std::vector<int>> whole_families(const Mesh& mesh) {
  std::map<Leaf, std::vector<int>> members;
  for (int c = 0; c < static_cast<int>(mesh.cells().size()); ++c)
    if (const Mesh::Cell& cell = mesh.cells()[c]; cell.level > 0)
      members.try_emplace(cell.leaf.ancestor(cell.leaf.level - 1), mesh.shape().n_vertices(), Grid::none)
          .first->second[child_index(cell.position)] = c;
  std::vector<std::vector<int>> whole;
  for (auto& [parent, family] : members)
    if (std::count(family.begin(), family.end(), Grid::none) == 0)
      whole.push_back(std::move(family));
  return whole;
}

}  // namespace atwood
