#include "atwood/simulation/program.h"

#include <iostream>

#include "atwood/base/error.h"
#include "atwood/input/command_line.h"
#include "atwood/simulation/mpi_session.h"
#include "atwood/simulation/study.h"

namespace atwood {
namespace {

enum ExitStatus { success = 0, internal_error = 1, refused_input = 2, failed_solve = 3 };

std::string text_to_print(CommandLine::Action action) {
  if (action == CommandLine::Action::help)
    return CommandLine::help();
  if (action == CommandLine::Action::version)
    return "atwood " ATWOOD_VERSION "\n";
  const Case defaults{Parameters()};
  return action == CommandLine::Action::print_parameters ? defaults.parameters.as_prm(true)
                                                         : defaults.parameters.as_markdown();
}

void obey(const CommandLine& command, const Hooks& hooks, const Communicator& communicator) {
  std::ostream log(communicator.is_root() ? std::cout.rdbuf() : nullptr);
  if (command.action != CommandLine::Action::run) {
    log << text_to_print(command.action);
    return;
  }
  if (!command.variations.empty())
    return run_study(command, hooks, communicator, log);

  Case description(Parameters::read(command.parameter_file, command.overrides, communicator));
  hooks.edit_case(description);
  Simulation simulation(std::move(description), communicator, log);
  hooks.extend_simulation(simulation);
  if (command.check) {
    simulation.check_directory(command.resume);
    log << "The case is in order.\n";
  } else {
    simulation.run(command.resume);
  }
}

}  // namespace

int run_program(int argc, char** argv, const Hooks& hooks) {
  const MpiSession session(argc, argv);
  const Communicator communicator;
  const auto report = [&](const std::exception& error, ExitStatus status) {
    std::cout.flush();
    if (communicator.is_root())
      std::cerr << "Error: " << error.what() << std::endl;
    return status;
  };
  try {
    obey(CommandLine::parse({argv + 1, argv + argc}), hooks, communicator);
    return success;
  } catch (const InputError& error) {
    return report(error, refused_input);
  } catch (const SolveError& error) {
    return report(error, failed_solve);
  } catch (const std::exception& error) {
    // The other ranks may know nothing of this one.
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    std::cerr << "Error: "
              << (is_memory ? "out of memory; use fewer cells, a lower degree or more machines"
                            : error.what())
              << std::endl;
    const ExitStatus status = is_memory ? failed_solve : internal_error;
    if (communicator.size() > 1)
      MPI_Abort(communicator.handle(), status);
    return status;
  }
}

}  // namespace atwood
