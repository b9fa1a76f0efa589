#include "atwood/storage/saved_mesh.h"

#include <unordered_map>

#include "atwood/storage/checkpoint.h"
#include "atwood/storage/record_format.h"

namespace atwood {
namespace {

/// The records of a refined mesh are in the order of their leaves, so a rank reads few but its own.
class SavedLeaves {
 public:
  explicit SavedLeaves(const std::filesystem::path& path) : file_(path, File::Mode::read) {
    format_.check_size(file_);
  }
  const CheckpointHeader& header() const { return header_; }

  bool has_descendant_of(const Leaf& leaf) {
    std::int64_t low = 0, high = header_.n_cells;
    while (low < high)
      if (const std::int64_t middle = (low + high) / 2; leaf < at(middle))
        high = middle;
      else
        low = middle + 1;
    return low < header_.n_cells && leaf.contains(at(low));
  }

 private:
  const Leaf& at(std::int64_t index) {
    if (const auto found = known_.find(index); found != known_.end())
      return found->second;
    std::string record(format_.record_size(), 0);
    file_.read(format_.offset(index), record.data(), record.size());
    return known_[index] = format_.take_record(index, record).leaf;
  }

  File file_;
  CheckpointHeader header_ = CheckpointHeader::read(file_);
  RecordFormat format_{header_};
  std::unordered_map<std::int64_t, Leaf> known_;
};

}  // namespace

void restore_mesh(const std::filesystem::path& path, Mesh& mesh) {
  const auto reading = [&](const std::function<void()>& work) {
    read_collectively(path, "cannot resume from", mesh.communicator(), work);
  };
  std::optional<SavedLeaves> saved;
  reading([&] { saved.emplace(path); });
  const CheckpointHeader& header = saved.value().header();
  const bool is_refined = header.n_cells != header.n_base_cells;
  if (mesh.shape().is_simplex || header.n_base_cells != mesh.n_base_cells() ||
      (!is_refined && mesh.n_global_cells() == mesh.n_base_cells()))
    return;

  // The other ranks must not be left waiting.
  std::exception_ptr damage;
  mesh.regrow([&](const Leaf& leaf) {
    try {
      return is_refined && !damage && saved->has_descendant_of(leaf);
    } catch (const DamagedCheckpoint&) {
      damage = std::current_exception();
      return false;
    }
  });
  reading([&] {
    if (damage)
      std::rethrow_exception(damage);
  });
}

}  // namespace atwood
