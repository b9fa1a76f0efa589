#include "atwood/simulation/mpi_session.h"

#include <deal.II/base/mpi.h>
#include <dlfcn.h>

#include <cstdlib>

#include "atwood/base/communicator.h"
#include "atwood/base/processor.h"
#include "atwood/mesh/child_process.h"
#include "atwood/simulation/stop_signals.h"

namespace atwood {
namespace {

bool started_without_hangups = false;

// UCX takes SIGHUP for itself as it is loaded, so a program must look before any library's initialiser runs.
#if !defined(__PIC__) || defined(__PIE__)
void note_ignored_hangups() {
  started_without_hangups = StopSignals::is_ignored(SIGHUP);
}
[[gnu::used, gnu::section(".preinit_array")]] void (*const first_of_all)() = note_ignored_hangups;
#endif

}  // namespace

MpiSession::MpiSession(int& argc, char**& argv) {
  require_instruction_sets();
  process_server_ = std::make_shared<ProcessServer>();
  // A run without mpirun needs no daemon and no network, and starts much sooner without them.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr &&
      std::getenv("SLURM_PROCID") == nullptr) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
  }
  // The libraries get none of our arguments: PETSc would act on those that it knows.
  int n_arguments = std::min(argc, 1);
  const bool ignores_hangup = started_without_hangups || StopSignals::is_ignored(SIGHUP);
  libraries_ = std::make_shared<dealii::Utilities::MPI::MPI_InitFinalize>(n_arguments, argv, 1);
  if (ignores_hangup)  // PETSc resets the signals.
    std::signal(SIGHUP, SIG_IGN);
  if (!Communicator().is_root())
    process_server_.reset();

  if (void* set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

}  // namespace atwood
