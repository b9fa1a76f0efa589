#include "atwood/storage/checkpoint_header.h"

#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/storage/binary.h"

namespace atwood {
namespace {

constexpr std::string_view signature = "ATWOODCP";
constexpr const char* base_cells_key = "base cells";
/// Enough to start another run from.
constexpr int degree_of_curves(int dimension) {
  return dimension == 2 ? 6 : 4;
}
/// The signature, the version and the header's size: all that every version has in the same place.
constexpr std::int64_t preamble_size = 3 * word_size;
constexpr std::int64_t largest_header = 1 << 26;
constexpr std::int64_t most_states = 1 << 16;

void require(bool holds) {
  if (!holds)
    throw DamagedCheckpoint("its header is corrupt");
}

template <typename Number>
Number take_checked(std::string_view& bytes) {
  require(bytes.size() >= word_size);
  return take<Number>(bytes);
}

void put_text(std::string& bytes, const std::string& text) {
  put(bytes, text.size());
  bytes += text;
}

std::string take_text(std::string_view& bytes) {
  const auto length = take_checked<std::uint64_t>(bytes);
  require(length <= bytes.size());
  std::string text(bytes.substr(0, length));
  bytes.remove_prefix(length);
  return text;
}

std::int64_t take_within(std::string_view& bytes, std::int64_t lowest, std::int64_t highest) {
  const auto value = take_checked<std::int64_t>(bytes);
  require(lowest <= value && value <= highest);
  return value;
}

std::string read_intact_bytes(const File& file) {
  require(file.size() >= preamble_size);
  std::string bytes(preamble_size, 0);
  file.read(0, bytes.data(), bytes.size());
  std::string_view last_word = std::string_view(bytes).substr(2 * word_size);
  const auto size = take<std::int64_t>(last_word);
  require(bytes.rfind(signature, 0) == 0 && size > preamble_size &&
          size <= std::min(file.size(), largest_header));
  bytes.resize(size);
  file.read(0, bytes.data(), bytes.size());
  require(is_intact(bytes));
  return bytes;
}

}  // namespace

CheckpointHeader CheckpointHeader::make(const Space& space, std::int64_t n_states,
                                        const std::map<std::string, double>& numbers) {
  const Mesh& mesh = space.mesh();
  CheckpointHeader header{
      std::string(signature),     newest_version,         mesh.shape(), mesh.n_global_cells(),
      mesh.n_base_cells(),        space.element().degree, n_states,     numbers,
      space.layout().field_names, mesh.boundary_names()};
  header.geometry_degree = mesh.is_curved() ? degree_of_curves(mesh.dimension()) : 1;
  if (header.n_base_cells != header.n_cells)
    header.numbers[base_cells_key] = static_cast<double>(header.n_base_cells);
  std::string body;
  for (const std::int64_t word : std::initializer_list<std::int64_t>{
           mesh.dimension(), mesh.shape().n_vertices(), header.n_cells, header.degree, n_states})
    put(body, word);
  put(body, header.numbers.size());
  for (const auto& [name, value] : header.numbers) {
    put_text(body, name);
    put(body, value);
  }
  put(body, std::int64_t{header.geometry_degree});
  for (const std::vector<std::string>* names : {&header.fields, &header.boundaries}) {
    put(body, names->size());
    for (const std::string& name : *names)
      put_text(body, name);
  }

  put(header.bytes, newest_version);
  put(header.bytes, preamble_size + body.size() + word_size);
  header.bytes += body;
  put(header.bytes, checksum(header.bytes));
  return header;
}

CheckpointHeader CheckpointHeader::read(const File& file) {
  CheckpointHeader header;
  header.bytes = read_intact_bytes(file);
  std::string_view rest = std::string_view(header.bytes).substr(signature.size());
  header.version = take<std::int64_t>(rest);
  if (header.version < 1 || header.version > newest_version)
    throw ForeignCheckpoint(concatenate("it has format version ", header.version,
                                        ", and this program reads those up to ", newest_version));
  rest.remove_prefix(word_size);

  header.shape.dimension = static_cast<int>(take_within(rest, 2, 3));
  header.shape.is_simplex = take_checked<std::int64_t>(rest) == header.shape.dimension + 1;
  header.n_cells = take_within(rest, 1, Grid::max_cells);
  header.degree = static_cast<int>(take_within(rest, 0, Element::max_degree(header.shape.dimension)));
  header.n_states = take_within(rest, 0, most_states);
  for (auto count = take_checked<std::uint64_t>(rest); count > 0; --count) {
    const std::string name = take_text(rest);
    header.numbers[name] = take_checked<double>(rest);
  }
  const auto base_cells = header.numbers.extract(base_cells_key);
  header.n_base_cells = base_cells ? static_cast<std::int64_t>(base_cells.mapped()) : header.n_cells;
  if (header.version > 1) {
    header.geometry_degree = static_cast<int>(take_within(rest, 1, degree_of_curves(header.shape.dimension)));
    header.fields.clear();
    for (std::vector<std::string>* names : {&header.fields, &header.boundaries})
      for (auto count = take_checked<std::uint64_t>(rest); count > 0; --count)
        names->push_back(take_text(rest));
  }
  require(rest.size() == word_size);
  return header;
}

void CheckpointHeader::require_fit(const Space& space) const {
  const auto require_same = [](const char* name, const auto& saved, const auto& now) {
    if (saved != now)
      throw ForeignCheckpoint(concatenate("the ", name, " has changed from ", saved, " to ", now));
  };
  const Mesh& mesh = space.mesh();
  require_same("dimension", shape.dimension, mesh.dimension());
  require_same("mesh's number of vertices per cell", shape.n_vertices(), mesh.shape().n_vertices());
  require_same("mesh's number of cells", n_base_cells, mesh.n_base_cells());
  require_same("mesh's number of refined cells", n_cells, mesh.n_global_cells());
  const auto word = [](bool is_curved) { return std::string(is_curved ? "curved" : "straight"); };
  require_same("cells' shape", word(geometry_degree > 1), word(mesh.is_curved()));
  require_same("degree", degree, space.element().degree);
  require_same("list of fields", join(fields), join(space.layout().field_names));
}

}  // namespace atwood
