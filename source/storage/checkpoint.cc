#include "atwood/storage/checkpoint.h"

#include <limits>

#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/input/text.h"
#include "atwood/space/faces.h"
#include "atwood/storage/cell_records.h"

namespace atwood {
namespace {

std::string in_quotes(const std::filesystem::path& path) {
  return '"' + path.string() + '"';
}

void write_file(const std::filesystem::path& path, const Checkpoint& checkpoint, const Space& space) {
  const Communicator& communicator = space.communicator();
  auto header =
      CheckpointHeader::make(space, static_cast<std::int64_t>(checkpoint.states.size()), checkpoint.numbers);
  // Numbers such as the wall time differ between ranks.
  header.bytes = communicator.broadcast(header.bytes);
  const CellRecords records(space, header);
  SharedFile file(path, communicator);
  communicator.collectively([&] {
    if (communicator.is_root())
      file.write(0, header.bytes);
    records.write(file, checkpoint.states);
  });
  file.close();

  try {
    read_collectively(path, "cannot write", communicator, [&] {
      const File written(path, File::Mode::read);
      CheckpointHeader::read(written);
      records.verify(written);
    });
  } catch (const DamagedCheckpoint& error) {
    throw InputError(concatenate("the new checkpoint does not read back: ", error.what()));
  }
}

}  // namespace

void read_collectively(const std::filesystem::path& path, const std::string& action,
                       const Communicator& communicator, const std::function<void()>& work) {
  std::string damage;
  communicator.collectively([&] {
    try {
      work();
    } catch (const DamagedCheckpoint& error) {
      damage = error.what();
    } catch (const ForeignCheckpoint& error) {
      throw InputError(concatenate(action, " ", in_quotes(path), ": ", error.what()));
    }
  });
  damage = communicator.broadcast(damage, communicator.rank_of_max(damage.empty() ? 0 : 1));
  if (!damage.empty())
    throw DamagedCheckpoint(in_quotes(path) + " is damaged: " + damage);
}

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

CheckpointStore::CheckpointStore(std::filesystem::path directory, const Communicator& communicator)
    : communicator_(communicator), directory_(std::move(directory)) {}

void CheckpointStore::save(const Space& space, const Checkpoint& checkpoint) {
  const Timer timer(Task::output);
  const std::filesystem::path partial = partial_path(newest_);
  on_first_rank(communicator_, [&] { make_directory(directory_); });
  try {
    write_file(partial, checkpoint, space);
  } catch (const InputError&) {
    std::error_code ignored;
    std::filesystem::remove(partial, ignored);
    throw;
  }
  on_first_rank(communicator_, [&] {
    if (!newest_is_damaged_ && file_exists(newest_))
      rename_file(newest_, previous_);
    rename_file(partial, newest_);
    sync_file(directory_);
  });
  newest_is_damaged_ = false;
}

Checkpoint CheckpointStore::read(const std::filesystem::path& path, const Space& space) {
  const Timer timer(Task::output);
  Checkpoint checkpoint;
  read_collectively(path, "cannot resume from", space.communicator(), [&] {
    const File file(path, File::Mode::read);
    const auto header = CheckpointHeader::read(file);
    header.require_fit(space);
    checkpoint = {header.numbers, CellRecords(space, header).read(file)};
  });
  // Of a split side, a record has only the first part.
  std::vector<double> is_read(space.mesh().faces().size());
  for (const Mesh::Cell& cell : space.mesh().cells())
    for (int f = 0; f < cell.map.shape.n_faces(); ++f)
      is_read[cell.faces[f]] = 1;
  for (State& state : checkpoint.states) {
    std::vector<double> is_known = is_read;
    share_known_faces(space, is_known, state);
  }
  return checkpoint;
}

std::optional<Checkpoint> CheckpointStore::load(const Space& space, std::vector<std::string>& notices) {
  std::optional<Checkpoint> checkpoint;
  read_newest([&](const std::filesystem::path& path) { checkpoint = read(path, space); }, notices);
  return checkpoint;
}

void CheckpointStore::read_newest(const std::function<void(const std::filesystem::path&)>& read,
                                  std::vector<std::string>& notices) {
  std::vector<std::string> damages;
  for (const std::filesystem::path& path : {newest_, previous_})
    try {
      if (!has(path))
        continue;
      read(path);
      newest_is_damaged_ = !damages.empty();
      if (newest_is_damaged_)
        notices.push_back(damages.front() + "; resuming from the previous checkpoint");
      return;
    } catch (const DamagedCheckpoint& error) {
      damages.emplace_back(error.what());
    }
  if (!damages.empty())
    throw InputError("cannot resume: " + join(damages, "; ") +
                     ". To start afresh, remove the checkpoints or choose another output/directory");
}

std::optional<Shape> CheckpointStore::straight_shape() const {
  std::optional<CheckpointHeader> header;
  on_first_rank(communicator_, [&] {
    for (const std::filesystem::path& path : {newest_, previous_})
      try {
        if (!header && file_exists(path))
          header = CheckpointHeader::read(File(path, File::Mode::read));
      } catch (const std::runtime_error&) {  // load() reports it.
      }
  });
  if (!communicator_.any(header && header->geometry_degree == 1))
    return {};
  return Shape{static_cast<int>(communicator_.max(header ? header->shape.dimension : 0)),
               communicator_.any(header && header->shape.is_simplex)};
}

void CheckpointStore::refuse_to_overwrite() const {
  if (has_any())
    throw InputError(in_quotes(directory_) +
                     " holds the checkpoints of another run; continue it with --resume, choose another "
                     "output/directory, or remove them");
}

bool CheckpointStore::has(const std::filesystem::path& path) const {
  bool exists = false;
  on_first_rank(communicator_, [&] { exists = file_exists(path); });
  return communicator_.any(exists);
}

}  // namespace atwood
