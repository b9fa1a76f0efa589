#include "atwood/storage/cell_records.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/base/lanes.h"
#include "atwood/storage/binary.h"

namespace atwood {
namespace {

constexpr std::int64_t chunk_size = 1 << 23;

}  // namespace

CellRecords::CellRecords(const Space& space, const CheckpointHeader& header)
    : space_(space),
      mesh_(space.mesh()),
      layout_(space.layout()),
      velocity_(space.element().velocity),
      format_(header),
      n_states_(header.n_states) {}

std::vector<CellRecords::Chunk> CellRecords::chunks() const {
  const int n_batches = 1 + static_cast<int>(chunk_size / (lanes * format_.record_size()));
  std::vector<Chunk> result;
  for (int first = 0; first < space_.n_batches(); first += n_batches) {
    const int end = std::min(first + n_batches, space_.n_batches());
    result.push_back(
        {first, end, first * lanes, std::min(end * lanes, static_cast<int>(mesh_.cells().size()))});
  }
  return result;
}

template <typename Transfer>
void CellRecords::for_each_run(const Chunk& chunk, const Transfer& transfer) const {
  const auto index = [&](int cell) { return mesh_.cells()[cell].global_index; };
  for (int first = chunk.first_cell, end = first + 1; first < chunk.end_cell; first = end++) {
    while (end < chunk.end_cell && index(end) == index(end - 1) + 1)
      ++end;
    transfer(format_.offset(index(first)), (first - chunk.first_cell) * format_.record_size(),
             (end - first) * format_.record_size());
  }
}

void CellRecords::write(SharedFile& file, const std::vector<State>& states) const {
  std::vector<Simd> values(n_states_ * format_.values_per_state());
  std::string bytes;
  for (const Chunk& chunk : chunks()) {
    bytes.clear();
    for (int b = chunk.first_batch; b < chunk.end_batch; ++b) {
      for (int s = 0; s < n_states_; ++s)
        pack(b, states[s], &values[s * format_.values_per_state()]);
      for (int lane = 0; lane < space_.batch(b).n_cells; ++lane)
        format_.put_record(
            mesh_, space_.batch(b).cell(lane), [&](std::int64_t i) { return lanes_of(values[i])[lane]; },
            bytes);
    }
    for_each_run(chunk, [&](auto in_file, auto in_chunk, auto size) {
      file.write(in_file, std::string_view(bytes).substr(in_chunk, size));
    });
  }
}

std::vector<State> CellRecords::read(const File& file) const {
  std::vector<State> states(n_states_, space_.make_state());
  for_each_batch(file, [&](int batch, const Simd* values) {
    for (int s = 0; s < n_states_; ++s)
      unpack(batch, values + s * format_.values_per_state(), states[s]);
  });
  return states;
}

void CellRecords::verify(const File& file) const {
  for_each_batch(file, [](int, const Simd*) {});
}

void CellRecords::for_each_batch(const File& file, const std::function<void(int, const Simd*)>& use) const {
  format_.check_size(file);
  std::vector<Simd> values(n_states_ * format_.values_per_state());
  std::string bytes;
  for (const Chunk& chunk : chunks()) {
    bytes.resize((chunk.end_cell - chunk.first_cell) * format_.record_size());
    for_each_run(chunk,
                 [&](auto in_file, auto in_chunk, auto size) { file.read(in_file, &bytes[in_chunk], size); });
    for (int b = chunk.first_batch; b < chunk.end_batch; ++b) {
      for (int lane = 0; lane < lanes; ++lane) {
        const int cell = space_.batch(b).cell(lane);
        const std::int64_t size = format_.record_size();
        RecordFormat::Cell saved =
            format_.take_record(mesh_.cells()[cell].global_index,
                                std::string_view(bytes).substr((cell - chunk.first_cell) * size, size));
        require_same_cell(cell, saved);
        for (Simd& value : values)
          lanes_of(value)[lane] = take<double>(saved.values);
      }
      use(b, values.data());
    }
  }
}

// The velocity's own basis comes from a pivoted orthogonalisation, which another build might do differently.
void CellRecords::pack(int batch, const State& state, Simd* values) const {
  velocity_.forward.apply(state.cells(batch), values);
  const Layout::Range fields = layout_.in_cell(Unknowns::transport);
  values = std::copy_n(state.cells(batch) + fields.first, fields.size, values + velocity_.forward.n_rows());
  for (int f = 0; f < layout_.n_faces; ++f, values += layout_.face_size) {
    std::array<const double*, lanes> blocks;
    for (int lane = 0; lane < lanes; ++lane)
      blocks[lane] = state.face(space_.batch(batch).faces[f].indices[lane]);
    blocks_to_lanes(blocks, layout_.face_size, values);
  }
}

void CellRecords::unpack(int batch, const Simd* values, State& state) const {
  velocity_.adjoint.apply(values, state.cells(batch));
  values += velocity_.forward.n_rows();
  const Layout::Range fields = layout_.in_cell(Unknowns::transport);
  std::copy_n(values, fields.size, state.cells(batch) + fields.first);
  values += fields.size;
  for (int f = 0; f < layout_.n_faces; ++f)
    for (int i = 0; i < layout_.face_size; ++i, ++values)
      for (int lane = 0; lane < lanes; ++lane)
        state.face(space_.batch(batch).faces[f].indices[lane])[i] = lanes_of(*values)[lane];
}

void CellRecords::require_same_cell(int cell, const RecordFormat::Cell& saved) const {
  const AffineMap& map = mesh_.cells()[cell].map;
  const auto refuse = [&](const char* cause) {
    throw ForeignCheckpoint("the mesh has changed: the cell at " +
                            to_string(map.center(), mesh_.dimension()) + cause);
  };
  // Another build may round the vertices differently.
  const double tolerance = Grid::tolerance * map.diameter();
  for (int a = 0; a < mesh_.dimension(); ++a)
    for (int row = 0; row <= mesh_.dimension(); ++row)
      if (!(std::abs((row == 0 ? saved.map.origin - map.origin
                               : saved.map.axes[row - 1] - map.axes[row - 1])[a]) <= tolerance))
        refuse(" is not as it was");
  for (std::size_t i = 0; i < saved.nodes.size(); ++i)
    if (!(norm(saved.nodes[i] - mesh_.cells()[cell].position_of(format_.nodes()[i])) <= tolerance))
      refuse(" is not curved as it was");
  if (saved.faces_on_boundary != faces_on_boundary(mesh_, cell))
    refuse(" has other faces on the boundary");
}

}  // namespace atwood
