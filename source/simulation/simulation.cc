#include "atwood/simulation/simulation.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/hho/ambient_pressure.h"
#include "atwood/input/text.h"
#include "atwood/simulation/memory.h"
#include "atwood/simulation/progress_line.h"
#include "atwood/simulation/stop_signals.h"

namespace atwood {
namespace {

Mesh make_mesh(const Case& description, const Communicator& communicator, std::ostream& log) {
  Timer::restart();
  const Timer timer(Task::set_up);
  description.time.check();
  if (const auto n_cells = description.mesh.n_box_cells())
    refuse_if_too_large(description, description.mesh.shape, *n_cells, communicator);
  Grid grid = make_grid(description.mesh, communicator);
  if (grid.was_straightened && CheckpointStore::holds_simplices(description.output.directory, communicator)) {
    MeshSettings split = description.mesh;
    split.shape.is_simplex = true;
    grid = make_grid(split, communicator);
    grid.notices.emplace_back("The cells are split into simplices, as they are in the checkpoint.");
  }
  refuse_if_too_large(description, grid.shape, grid.n_cells(), communicator);
  for (const std::string& notice : grid.notices)
    log << "Notice: " << notice << '\n';
  return {std::move(grid), communicator};
}

}  // namespace

Simulation::Simulation(Case description, const Communicator& communicator, std::ostream& log)
    : log_(communicator.is_root() ? log.rdbuf() : nullptr),
      case_(std::move(description)),
      mesh_(make_mesh(case_, communicator, log_)),
      problem_(make_problem(case_.problem, mesh_.boundary_names(), mesh_.boundary_numbers())),
      flow_(mesh_, problem_, case_.scheme, case_.time),
      output_(case_.output, flow_.discretization(), problem_),
      checkpoints_(case_.output.directory, flow_.discretization()) {
#ifdef __GLIBC__
  malloc_trim(0);  // The mesh's set-up has freed many small blocks, which large arrays cannot use again.
#endif
  describe();
}

void Simulation::describe() const {
  static const std::array<std::array<const char*, 2>, 2> shapes{
      {{"quadrilaterals", "triangles"}, {"hexahedra", "tetrahedra"}}};
  const Shape shape = mesh_.shape();
  const Layout& layout = flow_.discretization().layout();
  const auto [lowest, highest] = flow_.density_range().interval();
  log_ << "Mesh: " << mesh_.n_global_cells() << ' ' << shapes[shape.dimension - 2][shape.is_simplex ? 1 : 0]
       << " on " << mesh_.communicator().size()
       << (mesh_.communicator().size() == 1 ? " rank\n" : " ranks\n");
  for (std::size_t b = 0; b < mesh_.boundary_names().size(); ++b)
    log_ << "  boundary " << mesh_.boundary_names()[b] << ": " << mesh_.boundary_face_counts()[b]
         << " faces\n";
  log_ << "Unknowns: " << mesh_.n_global_cells() * layout.cell_size << " in cells and "
       << mesh_.n_global_faces() * layout.face_size << " on faces, at degree " << case_.scheme.degree
       << "\nDensity: " << lowest << " to " << highest << '\n'
       << flow_.describe() << "\nMemory: about "
       << describe_bytes(estimate_memory(case_, shape, mesh_.n_global_cells(), mesh_.communicator().size()))
       << std::endl;

  const double steps_per_output = case_.output.interval / case_.time.end_time * case_.time.steps.value_or(0);
  const double n_outputs = case_.time.end_time / case_.output.interval;
  if (steps_per_output > 0 &&
      std::abs(std::round(steps_per_output) / steps_per_output - 1) * n_outputs > output_slack)
    log_ << "Notice: the output interval is no multiple of the uniform step, so fields are written at the "
            "first step after each output time.\n";
}

void Simulation::print_notices() {
  for (const std::string& notice : integrator_->take_notices())
    log_ << "Notice: " << notice << '\n';
}

Row Simulation::run(bool resumes) {
  const StopSignals signals;
  start(resumes);
  const Integrator::Progress& progress = integrator_->progress();
  ProgressLine line(log_, case_.time, progress.time);
  Row row = record(progress.step == 0 || integrator_->is_finished());
  line.print(row, true);
  while (!integrator_->is_finished()) {
    const double previous_time = progress.time;
    integrator_->advance();
    print_notices();
    row = record(integrator_->is_finished() || passed_output_time(previous_time));
    const bool stops = save_if_due();
    line.print(row, stops || integrator_->is_finished());
    if (stops) {
      log_ << "Stopped at a checkpoint. Add --resume to go on.\n";
      break;
    }
  }

  const StageSolver::Work& work = integrator_->work();
  log_ << '\n'
       << progress.step << " steps and " << progress.rejected_steps << " rejected; "
       << work.nonlinear_iterations << " nonlinear iterations, " << work.linear_iterations
       << " linear iterations, " << work.jacobians << " Jacobians\n";
  Timer::print_table(log_, mesh_.communicator());
  return row;
}

std::optional<Checkpoint> Simulation::load_checkpoint(bool resumes) {
  output_.refuse_foreign_files();
  if (!resumes) {
    checkpoints_.refuse_to_overwrite();
    return {};
  }
  std::vector<std::string> notices;
  std::optional<Checkpoint> checkpoint = checkpoints_.load(notices);
  // A job that saves checkpoints may have been killed before its first.
  if (!checkpoint && !case_.checkpoint.saves_any() && output_.has_results())
    throw InputError(
        '"' + case_.output.directory.string() +
        "\" holds results, but no checkpoint to resume from; leave out --resume to replace them");
  if (checkpoint)
    output_.refuse_other_columns();
  if (!checkpoint)
    notices.emplace_back("there is no checkpoint, so the run starts afresh");
  else if (const std::vector<std::string> keys = output_.changed_keys(case_.as_prm()); !keys.empty())
    notices.push_back("these have changed since the last run: " + join(keys));
  for (const std::string& notice : notices)
    log_ << "Notice: " << notice << '\n';
  return checkpoint;
}

void Simulation::start(bool resumes) {
  const Timer timer(Task::set_up);
  std::optional<Checkpoint> checkpoint = load_checkpoint(resumes);
  case_.solver.has_room_for_direct = has_room_for_direct(case_, mesh_);
  integrator_ = Integrator::make(flow_, case_.time, case_.solver, case_.output.interval);
  const Integrator::Progress& progress = integrator_->progress();
  if (checkpoint) {
    flow_.state() = std::move(checkpoint->states.at(0));
    add_ambient_pressure(flow_.discretization(), -1, flow_.state());
    integrator_->resume(checkpoint->numbers, checkpoint->states.at(1));
    earlier_seconds_ = checkpoint->numbers.at("wall seconds");
    log_ << "Resuming after step " << progress.step << ", at t = " << progress.time << '\n';
  }
  output_.open(case_.as_prm(), checkpoint ? std::optional(progress.step) : std::nullopt, progress.time);
  if (!checkpoint)
    integrator_->start();
  flow_.set_data(case_.time.is_steady() ? 0 : progress.time);
  print_notices();
}

Row Simulation::record(bool writes_fields) {
  const Timer timer(Task::output);
  const Integrator::Progress& progress = integrator_->progress();
  const StageSolver::Work& work = integrator_->work();
  const StepReport report{
      progress.step, progress.time_step, work.nonlinear_iterations - reported_work_.nonlinear_iterations,
      work.linear_iterations - reported_work_.linear_iterations, earlier_seconds_ + clock_.seconds()};
  reported_work_ = work;
  flow_.data().follow(flow_.state());
  const Solution solution{flow_.discretization(), flow_.state(), Rate::given(integrator_->rate()),
                          progress.time};
  return output_.record(solution, report, writes_fields);
}

bool Simulation::passed_output_time(double previous_time) const {
  const Integrator::Progress& progress = integrator_->progress();
  const auto outputs_until = [&](double time) {
    return std::floor(time / case_.output.interval + output_slack);
  };
  return !case_.time.is_steady() && case_.output.interval > 0 &&
         outputs_until(progress.time) > outputs_until(previous_time);
}

bool Simulation::save_if_due() {
  const Timer timer(Task::output);
  const CheckpointSettings& settings = case_.checkpoint;
  const bool is_finished = integrator_->is_finished();
  const bool stops = !is_finished && mesh_.communicator().any(StopSignals::arrived() ||
                                                              clock_.seconds() > settings.wall_time);
  const bool is_periodic = settings.steps > 0 && integrator_->progress().step % settings.steps == 0;
  // A last checkpoint lets the same job script run again, or go on to a later end time.
  const bool is_last = is_finished && (settings.saves_any() || earlier_seconds_ > 0);
  if (stops || is_periodic || is_last) {
    Checkpoint checkpoint{integrator_->save(), {}};
    checkpoint.states.push_back(flow_.state());  // A braced list would copy each twice.
    add_ambient_pressure(flow_.discretization(), 1, checkpoint.states[0]);
    checkpoint.states.push_back(integrator_->rate());
    checkpoint.numbers["wall seconds"] = earlier_seconds_ + clock_.seconds();
    output_.sync();
    checkpoints_.save(checkpoint);
  }
  return stops;
}

}  // namespace atwood
