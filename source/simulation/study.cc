#include "atwood/simulation/study.h"

#include <algorithm>
#include <iomanip>

#include "atwood/base/collective.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"
#include "atwood/output/csv_file.h"
#include "atwood/output/parameter_record.h"
#include "atwood/simulation/stop_signals.h"
#include "atwood/storage/directory_lock.h"

namespace atwood {
namespace {

using Texts = std::vector<std::string>;

/// Every combination of values, with the last variation running fastest.
class Combinations {
 public:
  explicit Combinations(const Texts& variations) {
    for (const std::string& variation : variations) {
      const std::size_t equals = variation.find('=');
      keys.push_back(trim(variation.substr(0, equals)));
      const Texts values = split(variation.substr(equals + 1), '|');
      if (values.empty())
        throw InputError("--vary " + quote(variation) + " has no values");
      std::vector<Texts> longer;
      for (const Texts& start : runs)
        for (const std::string& value : values)
          longer.emplace_back(start).push_back(value);
      runs = std::move(longer);
      series_length = values.size();
    }
  }

  Texts overrides(std::size_t run, Texts common) const {
    for (std::size_t i = 0; i < keys.size(); ++i)
      common.push_back(keys[i] + "=" + runs[run][i]);
    return common;
  }

  Texts keys;
  std::vector<Texts> runs{{}};
  std::size_t series_length = 1;
};

/// The order of convergence in the mesh size or, if the study varies them, in the steps.
std::optional<double> rate(const Row& coarse, const Row& fine, const std::string& error, int dimension,
                           bool varies_steps) {
  const auto log_ratio = [&](const std::string& name) {
    return std::log(column(fine, name) / column(coarse, name));
  };
  const double refinement = varies_steps ? log_ratio("step") : log_ratio("cells") / dimension;
  const double order = find_column(coarse, error) != nullptr ? -log_ratio(error) / refinement : NAN;
  return std::isfinite(order) ? std::optional(order) : std::nullopt;
}

/// The same rows as CSV, and in short for the terminal.
class StudyTable {
 public:
  StudyTable(Texts keys, const Row& first_row) : keys_(std::move(keys)) {
    for (const auto& entry : first_row)
      if (entry.first.rfind("error_", 0) == 0)
        errors_.push_back(entry.first);
    figures_ = errors_.empty() ? Texts{"kinetic_energy", "potential_energy", "mass"} : Texts();
    figures_.insert(figures_.end(), {"divergence", "wall_seconds"});

    for (const std::string& key : keys_)
      csv_ << csv_text(key) << ',';
    csv_ << "cells,steps" << std::setprecision(17);
    screen_ << std::setw(9) << "cells" << std::setw(7) << "steps";
    for (const std::string& error : errors_) {
      const std::string field = error.substr(error.find('_') + 1);
      csv_ << ',' << csv_text(error) << ',' << csv_text("rate_" + field);
      screen_ << std::setw(11) << replace_all(field, "velocity_", "") << std::setw(6) << "rate";
    }
    for (const std::string& figure : figures_) {
      csv_ << ',' << figure;
      screen_ << std::setw(18) << figure;
    }
    csv_ << '\n';
    screen_ << "  " << join(keys_, "; ") << '\n';
  }

  void add(const Texts& values, const Row& row, const Row* coarser, int dimension) {
    const bool varies_steps = canonical(keys_.back()).rfind("time/", 0) == 0;
    for (const std::string& value : values)
      csv_ << csv_text(value) << ',';
    csv_ << column(row, "cells") << ',' << column(row, "step");
    screen_ << std::fixed << std::setprecision(0) << std::setw(9) << column(row, "cells") << std::setw(7)
            << column(row, "step");
    for (const std::string& error : errors_) {
      const double value = find_column(row, error) != nullptr ? column(row, error) : NAN;
      const auto order = coarser != nullptr && std::isfinite(value)
                             ? rate(*coarser, row, error, dimension, varies_steps)
                             : std::nullopt;
      csv_ << ',' << value << ',' << (order ? concatenate(*order) : "");
      screen_ << std::scientific << std::setprecision(3) << std::setw(11) << value << std::setw(6)
              << (order ? concatenate(std::fixed, std::setprecision(2), *order) : "-");
    }
    for (const std::string& figure : figures_) {
      csv_ << ',' << column(row, figure);
      screen_ << std::defaultfloat << std::setprecision(errors_.empty() ? 10 : 3) << std::setw(18)
              << column(row, figure);
    }
    csv_ << '\n';
    screen_ << "  " << join(values, "; ") << '\n';
  }

  std::string csv() const { return csv_.str(); }
  /// What was added since the last call.
  std::string take_screen() { return std::exchange(screen_, {}).str(); }

 private:
  Texts keys_;
  Texts errors_;
  Texts figures_;
  std::ostringstream csv_;
  std::ostringstream screen_;
};

/// The folders are only numbered, so the results of other values would be taken for this run's, or replaced.
void refuse_other_study(const Case& description, const Texts& varied_keys, const Communicator& communicator) {
  // A mesh file may have moved with its project.
  const bool varies_file = canonical(join(varied_keys)).find("mesh/file") != std::string::npos;
  const auto matters = [&](const std::string& key) {
    return key.rfind("checkpoint/", 0) != 0 && key.rfind("output/", 0) != 0 &&
           (varies_file || key != "mesh/file");
  };
  on_first_rank(communicator, [&] {
    const std::filesystem::path& folder = description.output.directory;
    const Texts changed = ParameterRecord(folder).changed_keys(description.as_prm());
    Texts keys;
    std::copy_if(changed.begin(), changed.end(), std::back_inserter(keys), matters);
    if (!keys.empty())
      throw InputError("cannot resume the study: \"" + folder.string() +
                       "\" holds a run with other values of " + join(keys));
  });
}

}  // namespace

void run_study(const CommandLine& command, const Hooks& hooks, const Communicator& communicator,
               std::ostream& log) {
  const Stopwatch clock;
  const Combinations combinations(command.variations);
  const auto read_case = [&](std::size_t run, const Texts& last_overrides) {
    Texts overrides = combinations.overrides(run, command.overrides);
    overrides.insert(overrides.end(), last_overrides.begin(), last_overrides.end());
    Case description(Parameters::read(command.parameter_file, overrides, communicator));
    hooks.edit_case(description);
    return description;
  };
  const std::filesystem::path directory = read_case(0, {}).output.directory;
  const auto case_of = [&](std::size_t run) {
    return read_case(run, {"output/directory=" + (directory / concatenate("run_", run + 1)).string()});
  };
  // A fault in the last run should not wait for all the others.
  for (std::size_t run = 0; run < combinations.runs.size(); ++run) {
    const Case description = case_of(run);
    description.time.check();
    if (command.resume)
      refuse_other_study(description, combinations.keys, communicator);
  }

  std::optional<StopSignals> signals;
  std::optional<DirectoryLock> lock;
  if (command.check) {
    DirectoryLock::refuse_if_taken(directory, communicator);
  } else {
    signals.emplace();
    lock.emplace(directory, communicator).warn_if_unsupported(log);
  }
  std::ostream silence(nullptr);
  std::optional<StudyTable> table;
  Row previous;
  for (std::size_t run = 0; run < combinations.runs.size(); ++run) {
    Case description = case_of(run);
    description.checkpoint.wall_time -= clock.seconds();
    Simulation simulation(std::move(description), communicator, command.check ? log : silence);
    hooks.extend_simulation(simulation);
    const bool resumes = command.resume && simulation.has_checkpoint();
    if (command.check) {
      simulation.check_directory(resumes);
      continue;
    }
    Row row = simulation.run(resumes);
    if (!simulation.is_finished()) {
      log << "Stopped at a checkpoint. Add --resume to go on.\n";
      return;
    }
    row.emplace_back("cells", simulation.mesh().n_global_cells());
    if (!table)
      table.emplace(combinations.keys, row);
    table->add(combinations.runs[run], row, run % combinations.series_length == 0 ? nullptr : &previous,
               simulation.mesh().dimension());
    previous = std::move(row);

    log << table->take_screen() << std::flush;
    on_first_rank(communicator, [&] { write_atomically(directory / "convergence.csv", table->csv()); });
  }
}

}  // namespace atwood
