#include "atwood/adapt/carried_states.h"

#include <numeric>

#include "atwood/base/collective.h"
#include "atwood/base/sparse_exchange.h"
#include "atwood/data/ambient_pressure.h"
#include "atwood/space/faces.h"
#include "atwood/space/traces.h"

namespace atwood {

/// Makes the reference velocity that of one flux through the cells of any level, as it is by itself in
/// straight ones.
static Simd flux_scale(const Mesh& mesh, const Batch& batch) {
  const Simd size = batch.size * Simd([&](int lane) {
                      return static_cast<double>(1 << mesh.cells()[batch.cell(lane)].level);
                    });
  return !mesh.is_curved() ? 1 : mesh.dimension() == 2 ? size : size * size;
}

CarriedStates::CarriedStates(const DiscreteSolution& solution, const State& state, const Families& families)
    : families_(families),
      n_velocity_(solution.space.element().velocity.forward.n_rows()),
      n_in_cell_(n_velocity_ + solution.space.layout().in_cell(Unknowns::transport).size),
      n_on_sides_(solution.space.layout().n_faces * solution.space.layout().face_size),
      n_pressure_(solution.space.layout().cell_density.size),
      n_fields_(solution.space.layout().n_transported()) {
  const Space& space = solution.space;
  const Layout& layout = space.layout();
  for (const int first : {0, n_in_cell_}) {
    for (int a = 0; a < layout.dimension; ++a)
      components_.push_back({first + a, n_velocity_ / layout.dimension, layout.dimension});
    for (int field = 0; field < layout.n_transported(); ++field)
      components_.push_back({first + n_velocity_ + field * n_pressure_, n_pressure_, 1});
  }
  components_.push_back({2 * n_in_cell_, n_pressure_, 1});

  const Pressure pressure(solution, false);
  State whole = state;
  add_ambient_pressure(space, solution.model.ambient, 1, whole);
  const std::array<const State*, 2> states{&whole, solution.rate.stored};
  std::vector<Simd> values(record_size_ + layout.most_faces * layout.face_size);
  for (int b = 0; b < space.n_batches(); ++b) {
    const Batch& batch = space.batch(b);
    for (int s = 0; s < 2; ++s) {
      pack(space, b, s, *states[s], values.data());
      Space::gather_faces(batch, states[s]->face(0), layout.face_size, layout.face_size,
                          &values[polynomials_size_ + s * n_on_sides_], layout.face_size);
    }
    std::copy_n(pressure.cell_modes(b), n_pressure_, &values[2 * n_in_cell_]);
    for (int lane = 0; lane < batch.n_cells; ++lane) {
      const Mesh::Cell& cell = space.mesh().cells()[batch.cell(lane)];
      labels_.push_back({cell.leaf, cell.position, cell.split_sides});
      for (std::size_t i = 0; i < record_size_; ++i)
        records_.push_back(lanes_of(values[i])[lane]);
    }
  }
}

void CarriedStates::pack(const Space& space, int batch, int which, const State& state, Simd* values) const {
  const Batch& cells = space.batch(batch);
  Simd* own = values + which * n_in_cell_;
  space.element().velocity.forward.apply(state.cells(batch), own);
  const Simd scale = flux_scale(space.mesh(), cells);
  for (int i = 0; i < n_velocity_; ++i)
    own[i] *= scale;
  std::copy_n(state.cells(batch) + space.layout().cell_density.first, n_in_cell_ - n_velocity_,
              own + n_velocity_);
  for (int field = 0; field < n_fields_; ++field)
    values[first_integral_ + which * n_fields_ + field] =
        cells.true_volume * cells.mean(own + n_velocity_ + field * n_pressure_);
}

void CarriedStates::unpack(const Space& space, int batch, int which, Simd* values, State& state) const {
  const Batch& cells = space.batch(batch);
  Simd* own = values + which * n_in_cell_;
  const Simd scale = flux_scale(space.mesh(), cells);
  for (int i = 0; i < n_velocity_; ++i)
    own[i] /= scale;
  space.element().velocity.adjoint.apply(own, state.cells(batch));
  // The moments in the reference cell are not quite a curved parent's.
  for (int field = 0; cells.curvature && field < n_fields_; ++field) {
    Simd* modes = own + n_velocity_ + field * n_pressure_;
    const Simd& integral = values[first_integral_ + which * n_fields_ + field];
    where(isfinite(integral), modes[0]) += integral / cells.true_volume - cells.mean(modes);
  }
  std::copy_n(own + n_velocity_, n_in_cell_ - n_velocity_,
              state.cells(batch) + space.layout().cell_density.first);
}

void CarriedStates::migrate(const Mesh& mesh) {
  // Leaves of the deepest level, with their trees renumbered, are ordered along the curve.
  const auto on_curve = [&](Leaf leaf, int child) {
    leaf.tree = mesh.partition().place_on_curve(leaf.tree);
    while (leaf.level < Leaf::max_level)
      leaf = leaf.child(child);
    return leaf;
  };
  struct Stretch {
    Leaf first;
    int rank;
  };
  std::vector<Stretch> stretches;
  if (const std::vector<Leaf> own = mesh.partition().leaves(); !own.empty())
    stretches.push_back({on_curve(own.front(), 0), mesh.communicator().rank()});
  stretches = gather_lists(stretches, mesh.communicator());
  const auto holder = [&](const Leaf& leaf) {
    return std::partition_point(stretches.begin(), stretches.end(),
                                [&](const Stretch& stretch) { return !(leaf < stretch.first); }) -
           1;
  };

  std::map<int, std::vector<Label>> labels;
  std::map<int, std::vector<double>> records;
  for (std::size_t i = 0; i < labels_.size(); ++i)
    for (auto stretch = holder(on_curve(labels_[i].leaf, 0)), last = holder(on_curve(labels_[i].leaf, 7));
         stretch <= last; ++stretch) {
      labels[stretch->rank].push_back(labels_[i]);
      records[stretch->rank].insert(records[stretch->rank].end(), &records_[i * record_size_],
                                    &records_[i * record_size_] + record_size_);
    }
  labels_.clear();
  records_.clear();
  for (const auto& [rank, received] : exchange_items(labels, mesh.communicator()))
    labels_.insert(labels_.end(), received.begin(), received.end());
  for (const auto& [rank, received] : exchange_items(records, mesh.communicator()))
    records_.insert(records_.end(), received.begin(), received.end());

  order_.resize(labels_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::sort(order_.begin(), order_.end(),
            [&](std::size_t a, std::size_t b) { return labels_[a].leaf < labels_[b].leaf; });
}

const double* CarriedStates::assemble(const Mesh::Cell& cell, double* values, int& old_split_sides) const {
  auto next = std::partition_point(order_.begin(), order_.end(),
                                   [&](std::size_t i) { return !(cell.leaf < labels_[i].leaf); });
  if (next != order_.begin() && labels_[next[-1]].leaf.contains(cell.leaf)) {
    const Label& label = labels_[next[-1]];
    const double* record = &records_[next[-1] * record_size_];
    std::copy_n(record, first_integral_, values);
    std::fill(values + first_integral_, values + polynomials_size_, std::numeric_limits<double>::infinity());
    for (int up = cell.leaf.level - label.leaf.level - 1; up >= 0; --up)
      for (const auto [first, n_modes, stride] : components_)
        families_.to_child(child_index(cell.position, up), n_modes, stride, values + first, values + first);
    old_split_sides = label.split_sides;
    return label.leaf == cell.leaf ? record : nullptr;
  }

  std::fill_n(values, polynomials_size_, 0.);
  for (; next != order_.end() && cell.leaf.contains(labels_[*next].leaf); ++next) {
    std::vector<double> share(&records_[*next * record_size_],
                              &records_[*next * record_size_] + polynomials_size_);
    for (int up = 0; up < labels_[*next].leaf.level - cell.leaf.level; ++up)
      for (const auto [first, n_modes, stride] : components_)
        families_.to_parent(child_index(labels_[*next].position, up), n_modes, stride, &share[first],
                            &share[first]);
    std::transform(share.begin(), share.end(), values, values, std::plus<>());
  }
  return nullptr;
}

std::array<State, 2> CarriedStates::deliver(const Space& space) {
  const Mesh& mesh = space.mesh();
  const Layout& layout = space.layout();
  migrate(mesh);

  // A face that has not changed keeps its values. The others start from their cells' traces.
  std::array<State, 2> states{space.make_state(), space.make_state()};
  std::array<State, 2> kept = states;
  std::vector<double> is_kept(mesh.faces().size()), own(polynomials_size_);
  std::vector<Simd> values(polynomials_size_), pressure;
  for (int b = 0; b < space.n_batches(); ++b) {
    for (int lane = 0; lane < lanes; ++lane) {
      const Mesh::Cell& cell = mesh.cells()[space.batch(b).cell(lane)];
      int old_split_sides = 0;
      const double* record = assemble(cell, own.data(), old_split_sides);
      for (int i = 0; i < polynomials_size_; ++i)
        lanes_of(values[i])[lane] = own[i];
      for (int f = 0; record != nullptr && f < layout.n_faces; ++f)
        for (int s = 0; s < 2 && ((cell.split_sides | old_split_sides) >> f & 1) == 0; ++s) {
          std::copy_n(record + polynomials_size_ + s * n_on_sides_ + f * layout.face_size, layout.face_size,
                      kept[s].face(cell.faces[f]));
          is_kept[cell.faces[f]] = 1;
        }
    }
    for (int s = 0; s < 2; ++s)
      unpack(space, b, s, values.data(), states[s]);
    pressure.insert(pressure.end(), &values[2 * n_in_cell_], &values[first_integral_]);
  }

  for (int s = 0; s < 2; ++s) {
    average_traces(space, states[s]);
    if (s == 0)
      fill_pressure(space, pressure, states[s]);
    std::vector<double> is_known = is_kept;
    share_known_faces(space, is_known, kept[s]);
    for (int face = 0; face < static_cast<int>(is_known.size()); ++face)
      if (is_known[face] > 0)
        std::copy_n(kept[s].face(face), layout.face_size, states[s].face(face));
  }
  return states;
}

void CarriedStates::fill_pressure(const Space& space, const std::vector<Simd>& modes, State& state) const {
  const Mesh& mesh = space.mesh();
  const Polynomials& polynomials = space.element().polynomials(space.element().degree);
  const int n_modes = polynomials.face.n_modes();
  std::vector<Simd> traces(mesh.most_faces_per_cell() * n_modes);
  std::vector<double> sums(mesh.faces().size() * n_modes);
  for (int b = 0; b < space.n_batches(); ++b) {
    take_traces(space.batch(b), polynomials, &modes[b * n_pressure_], traces.data());
    Space::add_to_faces(space.batch(b), traces.data(), n_modes, n_modes, sums.data(), n_modes);
  }
  mesh.sum_shared(sums.data(), n_modes, n_modes);
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    for (int m = 0; m < n_modes; ++m)
      state.face(face)[space.layout().face_pressure[m]] =
          sums[face * n_modes + m] / (mesh.faces()[face].boundary == Mesh::interior ? 2 : 1);
}

}  // namespace atwood
