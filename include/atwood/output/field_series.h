#pragma once

#include <filesystem>
#include <vector>

#include "atwood/measure/snapshot.h"

namespace atwood {

/// solution.pvd and its data sets, whose files are numbered by step.
class FieldSeries {
 public:
  explicit FieldSeries(std::filesystem::path directory) : directory_(std::move(directory)) {}

  const std::filesystem::path& collection() const { return collection_; }

  /// False on all ranks but the first.
  bool ends_with(int step) const { return !data_sets_.empty() && data_sets_.back().step == step; }

  /// For the first rank. Takes over the directory's data sets up to this step, and removes the rest.
  void keep_up_to(int last_step);

  /// Collective. Takes the place of a data set of the same time.
  void append(const Snapshot& snapshot);

  /// Waits until the disk has the files that this rank has written.
  void sync();

 private:
  struct DataSet {
    int step;
    std::string time;
  };

  void write_collection() const;

  std::filesystem::path directory_;
  std::filesystem::path collection_ = directory_ / "solution.pvd";
  std::vector<DataSet> data_sets_;  ///< On the first rank.
  std::vector<std::filesystem::path> unsynced_;
  bool has_checkpoint_ = false;  ///< Then a crash must not leave an empty collection.
};

}  // namespace atwood
