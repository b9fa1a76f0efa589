#pragma once

#include "atwood/storage/checkpoint_header.h"

namespace atwood {

/// The records that follow a checkpoint's header, one for each cell by global index. Nothing here
/// communicates.
class RecordFormat {
 public:
  struct Cell {
    AffineMap map;
    int faces_on_boundary;          ///< A bit for each.
    std::string_view values;        ///< Of all states, as in the file.
    Leaf leaf;                      ///< Not in version 1.
    std::vector<Point> nodes = {};  ///< If the mesh is curved.
  };

  explicit RecordFormat(const CheckpointHeader& header);

  std::int64_t values_per_state() const { return values_per_state_; }
  std::int64_t record_size() const { return record_size_; }
  std::int64_t offset(std::int64_t index) const { return header_size_ + index * record_size_; }
  const std::vector<Point>& nodes() const { return nodes_; }
  /// Throws a DamagedCheckpoint.
  void check_size(const File& file) const;

  /// Appends a record in the newest version, whose value i is `value(i)`.
  void put_record(const Mesh& mesh, int cell, const std::function<double(std::int64_t)>& value,
                  std::string& bytes) const;
  /// Throws a DamagedCheckpoint.
  Cell take_record(std::int64_t index, std::string_view record) const;

 private:
  /// Ties a record to its header and its place.
  std::int64_t first_checksum(std::int64_t index) const;

  Shape shape_;
  std::int64_t n_cells_;
  std::int64_t n_states_;
  std::int64_t header_size_;
  std::int64_t header_checksum_;
  std::int64_t topology_size_;  ///< In words; none in version 1.
  std::vector<Point> nodes_;    ///< In the reference cell.
  std::int64_t values_per_state_;
  std::int64_t record_size_;
};

int faces_on_boundary(const Mesh& mesh, int cell);

}  // namespace atwood
