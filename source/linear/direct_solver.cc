#include <Amesos_Klu.h>
#include <Amesos_Mumps.h>
#include <Epetra_LinearProblem.h>

#include <limits>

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
    is_singular_ = communicator_.any(solver_->NumericFactorization() != 0);
  }

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const Timer timer(Task::coarse_solve);
    system_.set_right_hand_side(right_hand_side);
    if (is_singular_)
      system_.solution().PutScalar(std::numeric_limits<double>::quiet_NaN());
    else
      solver_->Solve();
    system_.get_solution(solution);
  }

 private:
  void analyze() {
    constexpr int most_entries_for_klu = 400'000;
    Teuchos::ParameterList parameters;
    parameters.set("OutputLevel", 0);
    if (system_.matrix().NumGlobalNonzeros() <= most_entries_for_klu) {
      solver_ = std::make_unique<Amesos_Klu>(problem_);
    } else {
      solver_ = std::make_unique<Amesos_Mumps>(problem_);
      parameters.set("MaxProcs", -3);                     // All ranks.
      parameters.sublist("mumps").set("ICNTL(14)", 100);  // Per cent of spare memory, for delayed pivots.
    }
    solver_->SetParameters(parameters);
    solver_->SymbolicFactorization();
  }

  Communicator communicator_;
  EpetraSystem system_;
  Epetra_LinearProblem problem_;
  std::unique_ptr<Amesos_BaseSolver> solver_;
  bool is_singular_ = false;
};

}  // namespace

std::unique_ptr<Preconditioner> make_direct_solver(const BlockMatrix& matrix) {
  return std::make_unique<DirectSolver>(matrix);
}

}  // namespace atwood
