#include "atwood/output/field_series.h"

#include <fstream>
#include <iomanip>
#include <regex>
#include <utility>

#include "atwood/base/collective.h"
#include "atwood/base/format.h"
#include "atwood/output/vtu.h"
#include "atwood/storage/file.h"

namespace atwood {
namespace {

std::string stem(int step) {
  return concatenate("solution_", std::setfill('0'), std::setw(6), step);
}

std::string piece_name(int step, int rank) {
  return concatenate(stem(step), '.', rank, ".vtu");
}

std::string record_name(int step) {
  return stem(step) + ".pvtu";
}

}  // namespace

void FieldSeries::keep_up_to(int last_step) {
  const std::string stem_pattern = R"(solution_(\d{6,9}))";
  const std::regex data_set(R"re(<DataSet timestep="([-+.e\d]{1,32})" file=")re" + stem_pattern);
  const std::regex file_name(stem_pattern + R"(\.(pvtu|\d+\.vtu)(\.partial)?)");
  std::smatch match;

  has_checkpoint_ = last_step >= 0;
  data_sets_.clear();
  std::ifstream collection(collection_);
  for (std::string line; std::getline(collection, line);)
    if (std::regex_search(line, match, data_set) && std::stoi(match[2]) <= last_step)
      data_sets_.push_back({std::stoi(match[2]), match[1]});
  if (data_sets_.empty())
    remove_file(collection_);
  else
    write_collection();

  for (const std::filesystem::path& path : list_files(directory_))
    if (const std::string name = path.filename();
        std::regex_match(name, match, file_name) && std::stoi(match[1]) > last_step)
      remove_file(path);
}

void FieldSeries::append(const Snapshot& snapshot) {
  const Communicator& communicator = snapshot.solution.space.communicator();
  const int step = snapshot.report.step;
  const Mesh& mesh = snapshot.solution.space.mesh();
  snapshot.pressure();
  std::vector<int> writers;
  communicator.collectively([&] {
    if (mesh.cells().empty())
      return;
    write_atomically(unsynced_.emplace_back(directory_ / piece_name(step, communicator.rank())),
                     [&](File& file) { write_vtu(snapshot, file); });
    writers.push_back(communicator.rank());
  });
  writers = gather_lists(writers, communicator);

  on_first_rank(communicator, [&] {
    std::vector<std::string> pieces;
    for (const int rank : writers)
      pieces.push_back(piece_name(step, rank));
    write_atomically(unsynced_.emplace_back(directory_ / record_name(step)),
                     pvtu_text(snapshot.solution.space.layout(), pieces, mesh.adaptive_levels() > 0));
    const std::string time = exact_text(snapshot.solution.time());
    if (!data_sets_.empty() && data_sets_.back().time == time)
      data_sets_.pop_back();
    data_sets_.push_back({step, time});
    write_collection();
  });
}

void FieldSeries::sync() {
  for (const std::filesystem::path& path : std::exchange(unsynced_, {}))
    if (file_exists(path))  // The user may have moved it away.
      sync_file(path);
  has_checkpoint_ = true;
}

// deal.II's own writer rounds the times.
void FieldSeries::write_collection() const {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
  for (const auto& [step, time] : data_sets_)
    text += concatenate("    <DataSet timestep=\"", time, "\" file=\"", record_name(step), "\"/>\n");
  text += "  </Collection>\n</VTKFile>\n";
  write_atomically(collection_, [&](File& file) {
    file.write(0, text.data(), text.size());
    if (has_checkpoint_)
      file.sync();
  });
}

}  // namespace atwood
