#include "atwood/hho/discretization.h"

#include "atwood/base/lanes.h"
#include "atwood/base/timers.h"
#include "atwood/hho/cell_operators.h"
#include "atwood/hho/curvature.h"

namespace atwood {

Discretization::Discretization(const Mesh& mesh, int degree, std::vector<std::string> transported)
    : mesh_(mesh),
      element_(Element::shared(mesh.shape(), degree)),
      layout_(element_, std::move(transported), mesh.most_faces_per_cell()),
      weak_form_(WeakForm::make(element_, layout_, formulation_)),
      velocity_modes_(element_.velocity.forward.n_rows()),
      weighted_velocity_(layout_.cell_velocity.size) {
  formulation_.fields.resize(layout_.n_transported());
  const int count = (static_cast<int>(mesh.cells().size()) + lanes - 1) / lanes;
  batches_.reserve(count);
  for (int batch = 0; batch < count; ++batch)
    batches_.emplace_back(mesh.cells(), batch);
  add_curvature(mesh, element_, batches_);
  for (const CellBatch& batch : batches_)
    volume_ += reduce(batch.is_cell * batch.true_volume);
  volume_ = communicator().sum(volume_);
}

bool Discretization::has_open_boundary() const {
  bool is_open = false;
  for (const CellBatch& batch : batches_)
    for (const CellBatch::Face& face : batch.faces)
      is_open |= face.boundary && any_of(face.boundary->is_traction > 0);
  return communicator().any(is_open);
}

LocalState Discretization::make_local() const {
  const std::vector<Simd> zeros(layout_.local_size(), Simd(0));
  return {nullptr, zeros, zeros};
}

void Discretization::gather(int batch, const Selection& equations, const State& state, const Rate& rate,
                            LocalState& local) const {
  const auto gather_range = [&](const State& source, Layout::Range range, std::vector<Simd>& target) {
    gather_faces(*local.batch, source.face(0) + range.first, layout_.face_size, range.size,
                 &target[layout_.face_start(0) + range.first], layout_.face_size);
  };
  local.batch = &batches_[batch];
  const Simd* values = state.cells(batch);
  const Simd* stored = rate.stored->cells(batch);
  const Selection read = equations.has_flow ? Unknowns::all : equations;
  std::copy_n(values, layout_.cell_velocity.size, local.values.begin());
  for (const auto [first, size] : layout_.cell_ranges(read))
    for (int i = first; i < first + size; ++i) {
      local.values[i] = values[i];
      local.rates[i] = rate.of(values[i], stored[i]);
    }
  gather_range(state, equations.has_flow ? layout_.in_face(Unknowns::all) : layout_.face_ranges(read)[1],
               local.values);

  if (formulation_.density_stabilization > 0 && equations.has_fields()) {
    gather_range(*rate.stored, layout_.in_face(Unknowns::transport), local.rates);
    for (int f = 0; f < local.batch->n_faces(); ++f)
      for (int i = layout_.face_start(f) + layout_.face_density.first; i < layout_.face_start(f + 1); ++i)
        local.rates[i] = rate.of(local.values[i], local.rates[i]);
  }
}

void Discretization::gather_faces(const CellBatch& batch, const double* source, std::ptrdiff_t stride,
                                  int size, Simd* local, int local_stride) {
  for (const CellBatch::Face& face : batch.faces) {
    std::array<const double*, lanes> blocks;
    for (int lane = 0; lane < lanes; ++lane)
      blocks[lane] = source + face.indices[lane] * stride;
    blocks_to_lanes(blocks, size, local);
    local += local_stride;
  }
}

void Discretization::add_to_faces(const CellBatch& batch, const Simd* local, int local_stride, int size,
                                  double* target, std::ptrdiff_t stride) {
  for (const CellBatch::Face& face : batch.faces) {
    std::array<double*, lanes> blocks;
    for (int lane = 0; lane < lanes; ++lane)
      blocks[lane] = target + face.indices[lane] * stride;
    add_lanes_to_blocks(local, size, blocks, batch.n_cells);
    local += local_stride;
  }
}

State Discretization::residual(const State& state, const Rate& rate) const {
  State result = make_state();
  LocalState local = make_local();
  std::vector<Simd> rows(layout_.local_size());
  WeakForm::Terms terms;
  terms.face_mass_equation = true;
  for (int b = 0; b < n_batches(); ++b) {
    gather(b, Unknowns::all, state, rate, local);
    weak_form_->residual(Unknowns::all, local, terms, rows.data());
    std::copy_n(rows.data(), layout_.cell_size, result.cells(b));
    add_to_faces(batches_[b], &rows[layout_.cell_size], layout_.face_size, layout_.face_size, result.face(0),
                 layout_.face_size);
  }
  mesh_.sum_shared(result.face(0), layout_.face_size, layout_.face_size);
  return result;
}

const Simd* Discretization::weighted_velocity(int batch, const State& state) const {
  if (batches_[batch].is_isotropic)
    return state.cells(batch);
  const auto apply_mass = [&](const auto& operators) {
    using Vector = typename std::decay_t<decltype(operators)>::Vector;
    auto* modes = reinterpret_cast<Vector*>(velocity_modes_.data());
    operators.velocity(batches_[batch], state.cells(batch), modes);
    operators.test_velocity(batches_[batch], modes, weighted_velocity_.data());
  };
  if (layout_.dimension == 2)
    apply_mass(CellOperators<2>(element_));
  else
    apply_mass(CellOperators<3>(element_));
  return weighted_velocity_.data();
}

std::vector<PerField> Discretization::field_products(const State& state,
                                                     const std::vector<const State*>& others) const {
  const Timer timer(Task::acceleration);
  const auto product = [](const Simd* a, const Simd* b, Layout::Range range) {
    Simd sum = 0;
    for (int i = range.first; i < range.first + range.size; ++i)
      sum += a[i] * b[i];
    return sum;
  };
  std::vector<Simd> sums(others.size() * n_fields(), Simd(0));
  for (int b = 0; b < n_batches(); ++b) {
    const Simd volume = batches_[b].is_cell * batches_[b].volume;
    const Simd* velocity = weighted_velocity(b, state);
    auto sum = sums.begin();
    for (const State* other : others) {
      *sum++ += volume * product(velocity, other->cells(b), layout_.cell_velocity);
      for (int field = 0; field < layout_.n_transported(); ++field)
        *sum++ += volume * product(state.cells(b), other->cells(b), layout_.cell_field(field));
    }
  }
  std::vector<double> means(sums.size());
  std::transform(sums.begin(), sums.end(), means.begin(),
                 [&](const Simd& sum) { return reduce(sum) / volume_; });
  communicator().sum(means.data(), means.size());
  std::vector<PerField> result;
  for (std::size_t first = 0; first < means.size(); first += n_fields())
    result.emplace_back(&means[first], n_fields());
  return result;
}

std::vector<Discretization::Pair> Discretization::products(const State& state,
                                                           const std::vector<const State*>& others) const {
  std::vector<Pair> result;
  for (const PerField& product : field_products(state, others))
    result.push_back({product[0], product[1]});
  return result;
}

PerField Discretization::field_norms(const State& state) const {
  return std::sqrt(field_products(state, {&state})[0]);
}

Discretization::Pair Discretization::norms(const State& state) const {
  const PerField all = field_norms(state);
  return {all[0], all[1]};
}

}  // namespace atwood
