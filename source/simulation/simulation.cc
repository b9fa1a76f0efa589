#include "atwood/simulation/simulation.h"

#include "atwood/simulation/run.h"

namespace atwood {

Simulation::Simulation(Case description, const Communicator& communicator, std::ostream& log)
    : run_(std::make_unique<Run>(std::move(description), communicator, log)) {}

Simulation::~Simulation() = default;

void Simulation::add_postprocessor(Postprocessor postprocessor) {
  run_->output().add_postprocessor(std::move(postprocessor));
}

void Simulation::set_initial_fields(StateSource source) {
  run_->set_first_source(std::move(source));
}

void Simulation::check_directory(bool resumes) {
  run_->check(resumes);
}

bool Simulation::has_checkpoint() const {
  return run_->checkpoints().has_any();
}

Row Simulation::run(bool resumes) {
  return run_->execute(resumes);
}

bool Simulation::is_finished() const {
  return run_->domain().integrator && run_->domain().integrator->is_finished();
}

const Mesh& Simulation::mesh() const {
  return run_->domain().mesh;
}

Solution Simulation::solution() const {
  return run_->domain().solution_for_program();
}

}  // namespace atwood
