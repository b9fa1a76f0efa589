#include "atwood/output/checkpoint.h"

#include <limits>

#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/input/text.h"
#include "atwood/output/cell_records.h"

namespace atwood {
namespace {

std::string in_quotes(const std::filesystem::path& path) {
  return '"' + path.string() + '"';
}

void write_file(const std::filesystem::path& path, const Checkpoint& checkpoint,
                const Discretization& discretization) {
  const Communicator& communicator = discretization.communicator();
  auto header = CheckpointHeader::make(discretization, static_cast<std::int64_t>(checkpoint.states.size()),
                                       checkpoint.numbers);
  // Numbers such as the wall time differ between ranks.
  header.bytes = communicator.broadcast(header.bytes);
  on_first_rank(communicator,
                [&] { File(path, File::Mode::create).write(0, header.bytes.data(), header.bytes.size()); });
  communicator.collectively([&] {
    File file(path, File::Mode::update);
    CellRecords(discretization, header).write(file, checkpoint.states);
    file.sync();
  });
}

/// Throws a DamagedCheckpoint, or an InputError, on all ranks.
Checkpoint read_file(const std::filesystem::path& path, const Discretization& discretization) {
  const Communicator& communicator = discretization.communicator();
  Checkpoint checkpoint;
  std::string damage;
  communicator.collectively([&] {
    try {
      const File file(path, File::Mode::read);
      const auto header = CheckpointHeader::read(file, discretization);
      checkpoint = {header.numbers, CellRecords(discretization, header).read(file)};
    } catch (const DamagedCheckpoint& error) {
      damage = error.what();
    } catch (const ForeignCheckpoint& error) {
      throw InputError(concatenate("cannot resume from ", in_quotes(path), ": ", error.what()));
    }
  });
  damage = communicator.broadcast(damage, communicator.rank_of_max(damage.empty() ? 0 : 1));
  if (!damage.empty())
    throw DamagedCheckpoint(in_quotes(path) + " is damaged: " + damage);
  return checkpoint;
}

}  // namespace

CheckpointSettings::CheckpointSettings(const Section& root) {
  using Limits = std::numeric_limits<double>;
  const Section section = root.subsection("checkpoint", "Saved states, from which `--resume` goes on.");
  steps = section.integer("steps", "0", {0, std::numeric_limits<int>::max()},
                          "The number of steps between checkpoints; 0 for never.");
  wall_time = section
                  .optional_real("wall time", {Limits::min(), Limits::max()},
                                 "The seconds after which a run saves a checkpoint and stops.")
                  .value_or(Limits::infinity());
}

CheckpointStore::CheckpointStore(std::filesystem::path directory, const Discretization& discretization)
    : discretization_(discretization), directory_(std::move(directory)) {}

void CheckpointStore::save(const Checkpoint& checkpoint) {
  const Timer timer(Task::output);
  const Communicator& communicator = discretization_.communicator();
  const std::filesystem::path partial = partial_path(newest_);
  on_first_rank(communicator, [&] { make_directory(directory_); });
  try {
    write_file(partial, checkpoint, discretization_);
  } catch (const InputError&) {
    std::error_code ignored;
    std::filesystem::remove(partial, ignored);
    throw;
  }
  on_first_rank(communicator, [&] {
    if (!newest_is_damaged_ && file_exists(newest_))
      rename_file(newest_, previous_);
    rename_file(partial, newest_);
    File(directory_, File::Mode::read).sync();
  });
  newest_is_damaged_ = false;
}

std::optional<Checkpoint> CheckpointStore::load(std::vector<std::string>& notices) {
  const Timer timer(Task::output);
  std::vector<std::string> damages;
  for (const std::filesystem::path& path : {newest_, previous_})
    try {
      if (!has(path))
        continue;
      Checkpoint checkpoint = read_file(path, discretization_);
      newest_is_damaged_ = !damages.empty();
      if (newest_is_damaged_)
        notices.push_back(damages.front() + "; resuming from the previous checkpoint");
      return checkpoint;
    } catch (const DamagedCheckpoint& error) {
      damages.emplace_back(error.what());
    }
  if (!damages.empty())
    throw InputError("cannot resume: " + join(damages, "; ") +
                     ". To start afresh, remove the checkpoints or choose another output/directory");
  return {};
}

bool CheckpointStore::holds_simplices(const std::filesystem::path& directory,
                                      const Communicator& communicator) {
  std::optional<Shape> shape;
  on_first_rank(communicator, [&] {
    for (const char* name : {"checkpoint.bin", "checkpoint.previous.bin"})
      try {
        if (!shape && file_exists(directory / name))
          shape = CheckpointHeader::read_shape(File(directory / name, File::Mode::read));
      } catch (const DamagedCheckpoint&) {  // load() reports it.
      }
  });
  return communicator.any(shape && shape->is_simplex);
}

void CheckpointStore::refuse_to_overwrite() const {
  if (has_any())
    throw InputError(in_quotes(directory_) +
                     " holds the checkpoints of another run; continue it with --resume, choose another "
                     "output/directory, or remove them");
}

bool CheckpointStore::has(const std::filesystem::path& path) const {
  bool exists = false;
  on_first_rank(discretization_.communicator(), [&] { exists = file_exists(path); });
  return discretization_.communicator().any(exists);
}

}  // namespace atwood
