#pragma once

#include "atwood/storage/record_format.h"
#include "atwood/storage/shared_file.h"

namespace atwood {

/// Moves states between a space and a checkpoint that fits it. Each rank reads and writes the
/// records of its own cells, and nothing here communicates.
class CellRecords {
 public:
  CellRecords(const Space& space, const CheckpointHeader& header);

  void write(SharedFile& file, const std::vector<State>& states) const;
  /// These two throw a DamagedCheckpoint or a ForeignCheckpoint.
  std::vector<State> read(const File& file) const;
  void verify(const File& file) const;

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
  /// Hands over the values of all states, batch by batch.
  void for_each_batch(const File& file, const std::function<void(int, const Simd*)>& use) const;

  /// Between a State and the numbers that a record holds of it.
  void pack(int batch, const State& state, Simd* values) const;
  void unpack(int batch, const Simd* values, State& state) const;
  void require_same_cell(int cell, const RecordFormat::Cell& saved) const;

  const Space& space_;
  const Mesh& mesh_;
  const Layout& layout_;
  const Operator& velocity_;
  RecordFormat format_;
  std::int64_t n_states_;
};

}  // namespace atwood
