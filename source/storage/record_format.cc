#include "atwood/storage/record_format.h"

#include "atwood/base/format.h"
#include "atwood/storage/binary.h"

namespace atwood {
namespace {

/// The cell's tree, its level and its path down from the root.
constexpr int words_of_ancestry = 3;

std::int64_t count_values(const CheckpointHeader& header) {
  const int dimension = header.shape.dimension;
  const int k = header.degree;
  const auto n_fields = static_cast<std::int64_t>(header.fields.size());
  const std::int64_t on_face =
      (dimension + n_fields) * n_polynomials(dimension - 1, k) + n_polynomials(dimension - 1, k + 1);
  return dimension * n_polynomials(dimension, Element::velocity_degree_of(header.shape, k)) +
         n_fields * n_polynomials(dimension, k) + header.shape.n_faces() * on_face;
}

}  // namespace

RecordFormat::RecordFormat(const CheckpointHeader& header)
    : shape_(header.shape),
      n_cells_(header.n_cells),
      n_states_(header.n_states),
      header_size_(static_cast<std::int64_t>(header.bytes.size())),
      header_checksum_(checksum(std::string_view(header.bytes).substr(0, header_size_ - word_size))),
      topology_size_(header.version > 1 ? words_of_ancestry + shape_.n_vertices() + shape_.n_faces() : 0),
      nodes_(header.geometry_degree > 1 ? CurvedMap::nodes(shape_, header.geometry_degree)
                                        : std::vector<Point>()),
      values_per_state_(count_values(header)),
      record_size_(std::int64_t{word_size} * ((shape_.dimension + 1) * shape_.dimension + 1 + topology_size_ +
                                              static_cast<std::int64_t>(nodes_.size()) * shape_.dimension +
                                              n_states_ * values_per_state_ + 1)) {}

void RecordFormat::check_size(const File& file) const {
  if (file.size() != offset(n_cells_))
    throw DamagedCheckpoint(concatenate("it has ", file.size(), " bytes instead of ", offset(n_cells_)));
}

void RecordFormat::put_record(const Mesh& mesh, int cell, const std::function<double(std::int64_t)>& value,
                              std::string& bytes) const {
  const std::size_t start = bytes.size();
  const Mesh::Cell& source = mesh.cells()[cell];
  for (int row = 0; row <= shape_.dimension; ++row)
    for (int a = 0; a < shape_.dimension; ++a)
      put(bytes, (row == 0 ? source.map.origin : source.map.axes[row - 1])[a]);
  put(bytes, static_cast<double>(faces_on_boundary(mesh, cell)));

  for (const std::int64_t word :
       std::array<std::int64_t, words_of_ancestry>{source.leaf.tree, source.leaf.level, source.leaf.path})
    put(bytes, word);
  for (int v = 0; v < shape_.n_vertices(); ++v)
    put(bytes, std::int64_t{source.vertices[v]});
  for (int f = 0; f < shape_.n_faces(); ++f)
    put(bytes, std::int64_t{mesh.faces()[source.faces[f]].boundary});

  for (const Point& xi : nodes_) {
    const Point position = source.position_of(xi);
    for (int a = 0; a < shape_.dimension; ++a)
      put(bytes, position[a]);
  }
  for (std::int64_t i = 0; i < n_states_ * values_per_state_; ++i)
    put(bytes, value(i));
  put(bytes, checksum(std::string_view(bytes).substr(start), first_checksum(source.global_index)));
  assert(static_cast<std::int64_t>(bytes.size() - start) == record_size_);
}

RecordFormat::Cell RecordFormat::take_record(std::int64_t index, std::string_view record) const {
  if (!is_intact(record, first_checksum(index)))
    throw DamagedCheckpoint(concatenate("the record of cell ", index, " is corrupt"));
  AffineMap map{shape_, {}, {}};
  for (int row = 0; row <= shape_.dimension; ++row)
    for (int a = 0; a < shape_.dimension; ++a)
      (row == 0 ? map.origin : map.axes[row - 1])[a] = take<double>(record);
  const auto on_boundary = static_cast<int>(take<double>(record));
  Cell cell{map, on_boundary, record.substr(topology_size_ * word_size), {}};
  cell.nodes.resize(nodes_.size());
  for (Point& node : cell.nodes)
    for (int a = 0; a < shape_.dimension; ++a)
      node[a] = take<double>(cell.values);
  if (topology_size_ > 0)
    cell.leaf = {static_cast<int>(take<std::int64_t>(record)), static_cast<int>(take<std::int64_t>(record)),
                 take<std::int64_t>(record)};
  return cell;
}

std::int64_t RecordFormat::first_checksum(std::int64_t index) const {
  std::string bytes;
  put(bytes, index);
  return checksum(bytes, header_checksum_);
}

int faces_on_boundary(const Mesh& mesh, int cell) {
  int bits = 0;
  for (int f = 0; f < mesh.shape().n_faces(); ++f)
    if (mesh.faces()[mesh.cells()[cell].faces[f]].boundary != Mesh::interior)
      bits += 1 << f;
  return bits;
}

}  // namespace atwood
