#include "atwood/simulation/run.h"

#include "atwood/assembly/coverage.h"
#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/data/ambient_pressure.h"
#include "atwood/evolution/advice.h"
#include "atwood/evolution/missed_supplies.h"
#include "atwood/input/text.h"
#include "atwood/simulation/memory.h"
#include "atwood/simulation/progress_line.h"
#include "atwood/simulation/stop_signals.h"
#include "atwood/storage/saved_fields.h"
#include "atwood/storage/saved_mesh.h"

namespace atwood {

Run::Run(Case description, const Communicator& communicator, std::ostream& log)
    : log_(communicator.is_root() ? log.rdbuf() : nullptr),
      case_(std::move(description)),
      checkpoints_(case_.output.directory, communicator),
      output_(case_.output, communicator) {
  Timer::restart();
  const Timer timer(Task::set_up);
  case_.time.check();
  domain_ = std::make_unique<Domain>(case_, make_checked_grid(communicator), communicator);
  refuse_if_too_large(case_, domain_->mesh);
  print(domain_->notices.take());
  if (domain_->mesh.adaptive_levels() > 0)
    adaptation_.emplace(*domain_);
  if (case_.problem.initial.checkpoint.empty())
    fill_start({});
  else
    first_source_ = source_from_other_run();

  const double steps_per_output = case_.output.interval / case_.time.end_time * case_.time.steps.value_or(0);
  const double n_outputs = case_.time.end_time / case_.output.interval;
  if (steps_per_output > 0 &&
      std::abs(std::round(steps_per_output) / steps_per_output - 1) * n_outputs > output_slack)
    print(
        {"the output interval is no multiple of the uniform step, so fields are written at the first step "
         "after "
         "each output time."});
}

Grid Run::make_checked_grid(const Communicator& communicator) {
  if (const auto n_cells = case_.mesh.n_box_cells())
    refuse_if_too_large(case_, case_.mesh.shape, *n_cells, communicator);
  Grid grid = make_grid(case_.mesh, communicator);
  // Version 0.1 read all cells by their corners, and split those that were not exactly affine.
  const bool may_differ = grid.is_from_file && (grid.was_straightened || grid.is_curved());
  if (const auto saved = may_differ ? checkpoints_.straight_shape() : std::nullopt;
      saved && (grid.is_curved() || saved->is_simplex)) {
    MeshSettings straight = case_.mesh;
    straight.shape.is_simplex |= saved->is_simplex;
    straight.file.order = 1;
    const std::string change = !grid.is_curved()                            ? "split into simplices"
                               : grid.shape.is_simplex == saved->is_simplex ? "straight"
                                                                            : "straight simplices";
    grid = make_grid(straight, communicator);
    grid.notices.push_back("The cells are " + change + ", as they are in the checkpoint.");
  }
  refuse_if_too_large(case_, grid.shape, grid.n_base_cells(), communicator);
  print(grid.notices);
  return grid;
}

void Run::set_first_source(StateSource source) {
  const std::vector<FieldTraits> fields(domain_->problem.transported_names().size());
  first_source_ =
      to_start_source(std::move(source), make_options(case_.scheme, domain_->problem.fluid, fields));
  has_own_source_ = true;
}

StartSource Run::source_from_other_run() {
  return [this](const Space& space, Start& start) {
    const InitialConditions& conditions = case_.problem.initial;
    std::filesystem::path path = conditions.checkpoint;
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
      path /= CheckpointStore::newest_name;
    std::int64_t n_outside = 0;
    try {
      n_outside = project_checkpoint(path, space, start);
    } catch (const InputError& error) {
      conditions.checkpoint_origin.refuse(error.what());
    }
    if (n_outside == space.mesh().n_global_cells())
      conditions.checkpoint_origin.refuse("the mesh of \"" + path.string() + "\" does not overlap this one");
    if (n_outside > 0)
      print({concatenate(
          n_outside, " cells lie outside the checkpoint's mesh, and start from the initial conditions.")});
  };
}

void Run::refuse_uncovered() const {
  if (case_.solver.assembly != SolverSettings::Assembly::dealii)
    return;
  assembly::refuse_uncovered(domain_->mesh, domain_->problem, case_.solver.assembly_origin);
  assembly::refuse_uncovered(domain_->flow->model(), case_.solver.assembly_origin);
}

void Run::fill_start(const StartSource& source) {
  domain_->fill(source);
  refuse_uncovered();
  // A program's own fields belong to the mesh that it has seen.
  if (adaptation_ && !has_own_source_) {
    adaptation_->fit_start(source);
    print(domain_->notices.take());
  }
  attach_output();
}

void Run::follow_flow() {
  if (!adaptation_)
    return;
  if (adaptation_->follow_flow()) {
    const Timer timer(Task::adaptation);
    attach_output();
  }
  print(domain_->notices.take());
}

void Run::attach_output() {
  output_.attach(domain_->flow->space(), domain_->problem);
  if (!std::exchange(is_described_, true))
    domain_->describe(log_);
}

std::optional<Run::Resumption> Run::prepare(bool resumes) {
  output_.refuse_foreign_files();
  if (!resumes)
    checkpoints_.refuse_to_overwrite();
  if (!resumes || !checkpoints_.has_any()) {
    // A job that saves checkpoints may have been killed before its first.
    if (resumes && !case_.checkpoint.saves_any() && output_.has_results())
      throw InputError(
          '"' + case_.output.directory.string() +
          "\" holds results, but no checkpoint to resume from; leave out --resume to replace them");
    if (first_source_ || domain_->integrator)
      fill_start(first_source_);
    if (resumes)
      print({"there is no checkpoint, so the run starts afresh"});
    return {};
  }

  std::vector<std::string> notices;
  std::optional<Resumption> resumed;
  const std::string forms = domain_->flow ? describe_forms(domain_->flow->model()) : "";
  checkpoints_.read_newest(
      [&](const std::filesystem::path& path) {
        restore_mesh(path, domain_->mesh);
        refuse_if_too_large(case_, domain_->mesh);
        domain_->fill([&](const Space& space, Start& start) {
          Checkpoint checkpoint = CheckpointStore::read(path, space);
          const RunMemory memory = read_run_memory(checkpoint.numbers, space.layout().field_names);
          start = {std::move(checkpoint.states.at(0)), memory.flow, memory.stepper.progress.time};
          resumed = {memory, std::move(checkpoint.states.at(1))};
        });
      },
      notices);
  refuse_uncovered();
  attach_output();
  output_.refuse_other_columns();
  if (!forms.empty() && forms != describe_forms(domain_->flow->model()))
    notices.emplace_back("the checkpoint's densities differ more than tenfold, so the inertia is tempered");
  if (const std::vector<std::string> keys = output_.changed_keys(case_.as_prm()); !keys.empty())
    notices.push_back("these have changed since the last run: " + join(keys));
  print(notices);
  return resumed;
}

void Run::check(bool resumes) {
  DirectoryLock::refuse_if_taken(case_.output.directory, domain_->mesh.communicator());
  prepare(resumes);
}

void Run::start(bool resumes, std::optional<DirectoryLock>& lock) {
  const Timer timer(Task::set_up);
  const Communicator& communicator = domain_->mesh.communicator();
  // A refused run makes no directory.
  std::error_code ignored;
  if (communicator.any(std::filesystem::is_directory(case_.output.directory, ignored)))
    lock.emplace(case_.output.directory, communicator);
  const std::optional<Resumption> resumed = prepare(resumes);
  if (!lock) {
    lock.emplace(case_.output.directory, communicator);
    checkpoints_.refuse_to_overwrite();  // A quick run may have come and gone.
  }
  lock->warn_if_unsupported(log_);

  domain_->make_integrator();
  Integrator& integrator = *domain_->integrator;
  reported_work_ = {};
  if (resumed) {
    integrator.resume(resumed->memory.stepper, resumed->rate);
    earlier_seconds_ = resumed->memory.wall_seconds;
    log_ << "Resuming after step " << integrator.progress().step << ", at t = " << integrator.progress().time
         << '\n';
  }
  output_.open(case_.as_prm(), resumed ? std::optional(integrator.progress().step) : std::nullopt,
               integrator.progress().time);
  if (!resumed) {
    integrator.start();
    // An adaptive mesh is refined for later data only when they come.
    print(find_missed_supplies(*domain_->flow,
                               {0, adaptation_ || case_.time.is_steady() ? 0 : case_.time.end_time}));
  }
  print(domain_->notices.take());
}

Row Run::execute(bool resumes) {
  const StopSignals signals;
  std::optional<DirectoryLock> lock;
  start(resumes, lock);
  // Each mesh has an integrator of its own.
  const auto progress = [&] { return domain_->integrator->progress(); };
  const auto is_finished = [&] { return domain_->integrator->is_finished(); };
  ProgressLine line(log_, case_.time, progress().time);
  Row row = record(progress().step == 0 || is_finished());
  line.print(row, true);
  while (!is_finished()) {
    const double previous_time = progress().time;
    if (!case_.time.is_steady())
      follow_flow();
    const bool has_advanced = domain_->integrator->advance([&] { return must_stop(); });
    print(domain_->notices.take());
    if (case_.time.is_steady() && is_finished())
      follow_flow();
    if (has_advanced)
      row = record(is_finished() || passed_output_time(previous_time));
    const bool stops = !is_finished() && must_stop();
    save_if_due(stops);
    line.print(row, stops || is_finished());
    if (stops) {
      log_ << "Stopped at a checkpoint. Add --resume to go on.\n";
      break;
    }
  }
  output_.close();

  const StageSolver::Work& work = domain_->evolution->system().work();
  log_ << '\n'
       << progress().step << " steps and " << progress().rejected_steps << " rejected; "
       << work.nonlinear_iterations << " nonlinear iterations, " << work.linear_iterations
       << " linear iterations, " << work.jacobians << " Jacobians"
       << (adaptation_ ? concatenate(", ", adaptation_->n_changes(), " changes of mesh\n") : "\n");
  summarize(domain_->evolution->repairs(), domain_->flow->space().layout().field_names, log_,
            domain_->notices);
  print(domain_->notices.take());
  Timer::print_table(log_, domain_->mesh.communicator());
  return row;
}

Row Run::record(bool writes_fields) {
  const Timer timer(Task::output);
  const Progress& progress = domain_->integrator->progress();
  const StageSolver::Work& work = domain_->evolution->system().work();
  const StepReport report{
      progress.step, progress.time_step, work.nonlinear_iterations - reported_work_.nonlinear_iterations,
      work.linear_iterations - reported_work_.linear_iterations, earlier_seconds_ + clock_.seconds()};
  reported_work_ = work;
  return output_.record(domain_->solution(), report, writes_fields);
}

bool Run::passed_output_time(double previous_time) const {
  const auto outputs_until = [&](double time) {
    return std::floor(time / case_.output.interval + output_slack);
  };
  return !case_.time.is_steady() && case_.output.interval > 0 &&
         outputs_until(domain_->integrator->progress().time) > outputs_until(previous_time);
}

bool Run::must_stop() const {
  return domain_->mesh.communicator().any(StopSignals::arrived() ||
                                          clock_.seconds() > case_.checkpoint.wall_time);
}

void Run::save_if_due(bool stops) {
  const Timer timer(Task::output);
  const CheckpointSettings& settings = case_.checkpoint;
  const Integrator& integrator = *domain_->integrator;
  const bool is_finished = integrator.is_finished();

  const bool is_periodic = settings.steps > 0 && integrator.progress().step % settings.steps == 0;
  // A last checkpoint lets the same job script run again, or go on to a later end time.
  const bool is_last = is_finished && (settings.saves_any() || earlier_seconds_ > 0);
  if (stops || is_periodic || is_last) {
    const Space& space = domain_->flow->space();
    RunMemory memory = domain_->remember();
    memory.wall_seconds = earlier_seconds_ + clock_.seconds();
    Checkpoint checkpoint{to_numbers(memory), {}};
    checkpoint.states.push_back(domain_->flow->state());  // A braced list would copy each twice.
    add_ambient_pressure(space, domain_->flow->model().ambient, 1, checkpoint.states[0]);
    checkpoint.states.push_back(integrator.rate());

    output_.sync();
    checkpoints_.save(space, checkpoint);
  }
}

void Run::print(const std::vector<std::string>& notices) {
  for (const std::string& notice : notices)
    if (printed_notices_.insert(notice).second)
      log_ << "Notice: " << notice << '\n';
}

}  // namespace atwood
