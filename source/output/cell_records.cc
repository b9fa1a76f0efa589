#include "atwood/output/cell_records.h"

#include <algorithm>

#include "atwood/base/format.h"
#include "atwood/output/binary.h"

namespace atwood {
namespace {

constexpr std::int64_t chunk_size = 1 << 23;

/// See CellRecords::geometry.
int geometry_size(int dimension) {
  return (dimension + 1) * dimension + 1;
}

}  // namespace

CellRecords::CellRecords(const Discretization& discretization, const CheckpointHeader& header)
    : discretization_(discretization),
      mesh_(discretization.mesh()),
      layout_(discretization.layout()),
      velocity_(discretization.element().velocity),
      header_size_(static_cast<std::int64_t>(header.bytes.size())),
      header_checksum_(checksum(std::string_view(header.bytes).substr(0, header_size_ - word_size))),
      n_states_(header.n_states),
      values_per_state_(velocity_.forward.n_rows() + layout_.local_size() - layout_.cell_velocity.size),
      record_size_(std::int64_t{word_size} *
                   (geometry_size(mesh_.dimension()) + n_states_ * values_per_state_ + 1)) {}

std::vector<CellRecords::Chunk> CellRecords::chunks() const {
  const int n_batches = 1 + static_cast<int>(chunk_size / (lanes * record_size_));
  std::vector<Chunk> result;
  for (int first = 0; first < discretization_.n_batches(); first += n_batches) {
    const int end = std::min(first + n_batches, discretization_.n_batches());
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
    transfer(header_size_ + index(first) * record_size_, (first - chunk.first_cell) * record_size_,
             (end - first) * record_size_);
  }
}

void CellRecords::write(File& file, const std::vector<State>& states) const {
  std::vector<Simd> values(n_states_ * values_per_state_);
  std::string bytes;
  for (const Chunk& chunk : chunks()) {
    bytes.clear();
    for (int b = chunk.first_batch; b < chunk.end_batch; ++b) {
      for (int s = 0; s < n_states_; ++s)
        pack(b, states[s], &values[s * values_per_state_]);
      for (int lane = 0; lane < discretization_.batch(b).n_cells; ++lane)
        put_record(discretization_.batch(b).cell(lane), values, bytes);
    }
    for_each_run(
        chunk, [&](auto in_file, auto in_chunk, auto size) { file.write(in_file, &bytes[in_chunk], size); });
  }
}

std::vector<State> CellRecords::read(const File& file) const {
  if (const std::int64_t size = header_size_ + mesh_.n_global_cells() * record_size_; file.size() != size)
    throw DamagedCheckpoint(concatenate("it has ", file.size(), " bytes instead of ", size));
  std::vector<State> states(n_states_, discretization_.make_state());
  std::vector<Simd> values(n_states_ * values_per_state_);
  std::string bytes;
  for (const Chunk& chunk : chunks()) {
    bytes.resize((chunk.end_cell - chunk.first_cell) * record_size_);
    for_each_run(chunk,
                 [&](auto in_file, auto in_chunk, auto size) { file.read(in_file, &bytes[in_chunk], size); });
    for (int b = chunk.first_batch; b < chunk.end_batch; ++b) {
      for (int lane = 0; lane < lanes; ++lane) {
        const int cell = discretization_.batch(b).cell(lane);
        take_record(cell,
                    std::string_view(bytes).substr((cell - chunk.first_cell) * record_size_, record_size_),
                    lane, values);
      }
      for (int s = 0; s < n_states_; ++s)
        unpack(b, &values[s * values_per_state_], states[s]);
    }
  }
  return states;
}

// The velocity's own basis comes from a pivoted orthogonalisation, which another build might do differently.
void CellRecords::pack(int batch, const State& state, Simd* values) const {
  velocity_.forward.apply(state.cells(batch), values);
  values = std::copy_n(state.cells(batch) + layout_.cell_density.first, layout_.cell_density.size,
                       values + velocity_.forward.n_rows());
  Discretization::gather_faces(discretization_.batch(batch), state.face(0), layout_.face_size,
                               layout_.face_size, values, layout_.face_size);
}

void CellRecords::unpack(int batch, const Simd* values, State& state) const {
  velocity_.adjoint.apply(values, state.cells(batch));
  values += velocity_.forward.n_rows();
  std::copy_n(values, layout_.cell_density.size, state.cells(batch) + layout_.cell_density.first);
  values += layout_.cell_density.size;
  for (const CellBatch::Face& face : discretization_.batch(batch).faces)
    for (int i = 0; i < layout_.face_size; ++i, ++values)
      for (int lane = 0; lane < lanes; ++lane)
        state.face(face.indices[lane])[i] = lanes_of(*values)[lane];
}

void CellRecords::put_record(int cell, const std::vector<Simd>& values, std::string& bytes) const {
  const std::size_t start = bytes.size();
  for (const double number : geometry(cell))
    put(bytes, number);
  for (const Simd& value : values)
    put(bytes, lanes_of(value)[cell % lanes]);
  put(bytes, checksum(std::string_view(bytes).substr(start), first_checksum(cell)));
}

void CellRecords::take_record(int cell, std::string_view record, int lane, std::vector<Simd>& values) const {
  const AffineMap& map = mesh_.cells()[cell].map;
  const auto name = [&] { return "the cell at " + to_string(map.center(), mesh_.dimension()); };
  if (!is_intact(record, first_checksum(cell)))
    throw DamagedCheckpoint("the record of " + name() + " is corrupt");

  // Another build may round the vertices differently.
  const double tolerance = Grid::tolerance * map.diameter();
  const std::vector<double> expected = geometry(cell);
  for (std::size_t i = 0; i + 1 < expected.size(); ++i)
    if (!(std::abs(take<double>(record) - expected[i]) <= tolerance))
      throw ForeignCheckpoint("the mesh has changed: " + name() + " is not as it was");
  if (take<double>(record) != expected.back())
    throw ForeignCheckpoint("the mesh has changed: " + name() + " has other faces on the boundary");
  for (Simd& value : values)
    lanes_of(value)[lane] = take<double>(record);
}

/// The origin and the axes of the cell's map, then a bit for each face that is on the boundary.
std::vector<double> CellRecords::geometry(int cell) const {
  const Mesh::Cell& source = mesh_.cells()[cell];
  const int dimension = mesh_.dimension();
  std::vector<double> numbers(source.map.origin.begin(), source.map.origin.begin() + dimension);
  for (int a = 0; a < dimension; ++a)
    numbers.insert(numbers.end(), source.map.axes[a].begin(), source.map.axes[a].begin() + dimension);
  int on_boundary = 0;
  for (int f = 0; f < layout_.n_faces; ++f)
    if (mesh_.faces()[source.faces[f]].boundary != Mesh::interior)
      on_boundary += 1 << f;
  numbers.push_back(on_boundary);
  return numbers;
}

std::int64_t CellRecords::first_checksum(int cell) const {
  std::string index;
  put(index, mesh_.cells()[cell].global_index);
  return checksum(index, header_checksum_);
}

}  // namespace atwood
