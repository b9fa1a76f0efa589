#include <ml_MultiLevelPreconditioner.h>

#include "atwood/base/timers.h"
#include "atwood/linear/epetra_system.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

class AlgebraicMultigrid : public Preconditioner {
 public:
  explicit AlgebraicMultigrid(const BlockMatrix& matrix)
      : n_components_(matrix.block_size()), system_(matrix) {}

  void update() override {
    cycle_.reset();
    system_.update();
    const std::size_t length = system_.solution().MyLength();
    smooth_modes_.assign(n_components_ * length + 1, 0);  // ML refuses a null pointer on a rank without rows.
    for (std::size_t i = 0; i < length; ++i)
      smooth_modes_[i % n_components_ * length + i] = 1 / system_.scaling()[i];

    Teuchos::ParameterList parameters;
    ML_Epetra::SetDefaults("SA", parameters);
    parameters.set("ML output", 0);
    parameters.set("PDE equations", n_components_);
    parameters.set("null space: type", "pre-computed");
    parameters.set("null space: dimension", n_components_);
    parameters.set("null space: vectors", smooth_modes_.data());
    parameters.set("aggregation: type", "Uncoupled");
    parameters.set("aggregation: threshold", 0.02);
    parameters.set("smoother: type", "symmetric Gauss-Seidel");
    parameters.set("smoother: sweeps", 1);
    parameters.set("coarse: type", "Amesos-KLU");
    parameters.set("coarse: max size", 500);
    cycle_ = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(system_.matrix(), parameters);
  }

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const Timer timer(Task::coarse_solve);
    system_.set_right_hand_side(right_hand_side);
    cycle_->ApplyInverse(system_.right_hand_side(), system_.solution());
    system_.get_solution(solution);
  }

 private:
  int n_components_;
  EpetraSystem system_;
  std::vector<double> smooth_modes_;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_algebraic_multigrid(const BlockMatrix& matrix) {
  return std::make_unique<AlgebraicMultigrid>(matrix);
}

}  // namespace atwood
