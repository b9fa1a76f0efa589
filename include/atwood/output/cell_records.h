#pragma once

#include "atwood/output/checkpoint_header.h"

namespace atwood {

/// The body of a checkpoint file: a record for each cell, by global index. Each rank reads and writes those
/// of its own cells, and nothing here communicates.
class CellRecords {
 public:
  CellRecords(const Discretization& discretization, const CheckpointHeader& header);

  void write(File& file, const std::vector<State>& states) const;
  /// Throws a DamagedCheckpoint or a ForeignCheckpoint.
  std::vector<State> read(const File& file) const;

 private:
  /// Consecutive batches whose records are in memory together.
  struct Chunk {
    int first_batch, end_batch;
    int first_cell, end_cell;
  };

  std::vector<Chunk> chunks() const;
  /// Calls `transfer(offset in the file, offset in the chunk, size)` for each run of adjacent records.
  template <typename Transfer>
  void for_each_run(const Chunk& chunk, const Transfer& transfer) const;

  /// Between a State and the numbers that a record holds of it.
  void pack(int batch, const State& state, Simd* values) const;
  void unpack(int batch, const Simd* values, State& state) const;

  void put_record(int cell, const std::vector<Simd>& values, std::string& bytes) const;
  void take_record(int cell, std::string_view record, int lane, std::vector<Simd>& values) const;
  std::vector<double> geometry(int cell) const;
  /// Ties a record to its header and its place.
  std::int64_t first_checksum(int cell) const;

  const Discretization& discretization_;
  const Mesh& mesh_;
  const Layout& layout_;
  const Operator& velocity_;
  std::int64_t header_size_;
  std::int64_t header_checksum_;
  std::int64_t n_states_;
  std::int64_t values_per_state_;
  std::int64_t record_size_;
};

}  // namespace atwood
