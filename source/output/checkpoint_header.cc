#include "atwood/output/checkpoint_header.h"

#include "atwood/base/format.h"
#include "atwood/output/binary.h"

namespace atwood {
namespace {

constexpr std::string_view signature = "ATWOODCP";
constexpr std::int64_t version = 1;
/// The signature, the version and the header's size: all that every version has in the same place.
constexpr std::int64_t preamble_size = 3 * word_size;
constexpr std::int64_t largest_header = 1 << 26;
constexpr std::int64_t most_states = 1 << 16;

/// What must not change, under the names that a user knows.
std::vector<std::pair<const char*, std::int64_t>> identity(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh();
  return {{"dimension", mesh.dimension()},
          {"mesh's number of vertices per cell", mesh.shape().n_vertices()},
          {"mesh's number of cells", mesh.n_global_cells()},
          {"degree", discretization.element().degree}};
}

void require(bool holds) {
  if (!holds)
    throw DamagedCheckpoint("its header is corrupt");
}

template <typename Number>
Number take_checked(std::string_view& bytes) {
  require(bytes.size() >= word_size);
  return take<Number>(bytes);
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

CheckpointHeader CheckpointHeader::make(const Discretization& discretization, std::int64_t n_states,
                                        const std::map<std::string, double>& numbers) {
  std::string body;
  for (const auto& entry : identity(discretization))
    put(body, entry.second);
  put(body, n_states);
  put(body, numbers.size());
  for (const auto& [name, value] : numbers) {
    put(body, name.size());
    body += name;
    put(body, value);
  }
  std::string bytes(signature);
  put(bytes, version);
  put(bytes, preamble_size + body.size() + word_size);
  bytes += body;
  put(bytes, checksum(bytes));
  return {bytes, n_states, numbers};
}

Shape CheckpointHeader::read_shape(const File& file) {
  const std::string bytes = read_intact_bytes(file);
  std::string_view rest = std::string_view(bytes).substr(preamble_size);
  const auto dimension = take_checked<std::int64_t>(rest);
  return {static_cast<int>(dimension), take_checked<std::int64_t>(rest) == dimension + 1};
}

CheckpointHeader CheckpointHeader::read(const File& file, const Discretization& discretization) {
  CheckpointHeader header{read_intact_bytes(file), 0, {}};
  std::string_view rest = std::string_view(header.bytes).substr(signature.size());
  if (const auto saved = take<std::int64_t>(rest); saved != version)
    throw ForeignCheckpoint(
        concatenate("it has format version ", saved, ", and this program reads ", version));
  rest.remove_prefix(word_size);
  for (const auto& [name, value] : identity(discretization))
    if (const auto saved = take_checked<std::int64_t>(rest); saved != value)
      throw ForeignCheckpoint(concatenate("the ", name, " has changed from ", saved, " to ", value));

  header.n_states = take_checked<std::int64_t>(rest);
  require(header.n_states >= 0 && header.n_states <= most_states);
  for (auto count = take_checked<std::uint64_t>(rest); count > 0; --count) {
    const auto length = take_checked<std::uint64_t>(rest);
    require(length <= rest.size());
    const std::string name(rest.substr(0, length));
    rest.remove_prefix(length);
    header.numbers[name] = take_checked<double>(rest);
  }
  require(rest.size() == word_size);
  return header;
}

}  // namespace atwood
