#include <Amesos_Klu.h>
#include <Epetra_LinearProblem.h>
#ifdef HAVE_AMESOS_MUMPS
#include <Amesos_Mumps.h>
#endif

#include <limits>

#include "atwood/base/error.h"
#include "atwood/base/timers.h"
#include "atwood/linear/epetra_system.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

class DirectSolver : public Preconditioner {
 public:
  explicit DirectSolver(const BlockMatrix& matrix)
      : communicator_(matrix.mesh().communicator()),
        system_(matrix),
        problem_(&system_.matrix(), &system_.solution(), &system_.right_hand_side()) {}

  void update() override {
    system_.update();
    if (!solver_)
      analyze();
    has_failed_ = communicator_.any(solver_->NumericFactorization() != 0);
  }

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const Timer timer(Task::coarse_solve);
    system_.set_right_hand_side(right_hand_side);
    if (has_failed_ || solver_->Solve() != 0)
      system_.solution().PutScalar(std::numeric_limits<double>::quiet_NaN());
    system_.get_solution(solution);
  }

 private:
  void analyze() {
    Teuchos::ParameterList parameters;
    parameters.set("OutputLevel", 0);
    solver_ = std::make_unique<Amesos_Klu>(problem_);
#ifdef HAVE_AMESOS_MUMPS
    constexpr int most_entries_for_klu = 400'000;
    if (system_.matrix().NumGlobalNonzeros64() > most_entries_for_klu) {
      solver_ = std::make_unique<Amesos_Mumps>(problem_);
      parameters.set("MaxProcs", -3);                     // All ranks.
      parameters.sublist("mumps").set("ICNTL(14)", 100);  // Per cent of spare memory, for delayed pivots.
    }
#endif
    solver_->SetParameters(parameters);
    if (communicator_.any(solver_->SymbolicFactorization() != 0))
      throw SolveError(
          "The sparse direct solver cannot order the matrix, most likely for lack of memory. Use "
          "`solver/linear = multigrid` with `solver/coarse level = amg`.");
  }

  Communicator communicator_;
  EpetraSystem system_;
  Epetra_LinearProblem problem_;
  std::unique_ptr<Amesos_BaseSolver> solver_;
  bool has_failed_ = false;
};

}  // namespace

std::unique_ptr<Preconditioner> make_direct_solver(const BlockMatrix& matrix) {
  return std::make_unique<DirectSolver>(matrix);
}

}  // namespace atwood
