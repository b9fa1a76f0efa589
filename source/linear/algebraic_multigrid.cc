#include <ml_MultiLevelPreconditioner.h>

#include <limits>

#include "atwood/base/timers.h"
#include "atwood/linear/epetra_system.h"
#include "atwood/linear/sparse_solvers.h"

namespace atwood {
namespace {

class AlgebraicMultigrid : public Preconditioner {
 public:
  AlgebraicMultigrid(const BlockMatrix& matrix, bool is_nearly_symmetric)
      : nodes_(matrix.nodes()),
        communicator_(matrix.mesh().communicator()),
        n_components_(matrix.block_size()),
        is_nearly_symmetric_(is_nearly_symmetric),
        system_(matrix) {}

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
    if (!is_nearly_symmetric_)
      parameters.set("eigen-analysis: type", "Anorm");
    parameters.set("smoother: type", "symmetric Gauss-Seidel");
    parameters.set("smoother: sweeps", 1);
    parameters.set("coarse: type", "Amesos-KLU");
    parameters.set("coarse: max size", 500);
    if (communicator_.size() > 1)
      ask_for_repartitioning(parameters);
    cycle_ = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(system_.matrix(), parameters, false);
    has_failed_ = communicator_.any(cycle_->ComputePreconditioner() != 0);
  }

  void apply(const NodeVector& right_hand_side, NodeVector& solution) override {
    const Timer timer(Task::coarse_solve);
    system_.set_right_hand_side(right_hand_side);
    if (has_failed_ || cycle_->ApplyInverse(system_.right_hand_side(), system_.solution()) != 0)
      system_.solution().PutScalar(std::numeric_limits<double>::quiet_NaN());
    system_.get_solution(solution);
  }

 private:
  /// An aggregate lies on one rank, so the small levels must move to fewer ranks if they are to shrink.
  void ask_for_repartitioning([[maybe_unused]] Teuchos::ParameterList& parameters) {
#ifdef HAVE_ML_ZOLTAN
    constexpr int fewest_rows_per_rank = 200;
    constexpr double tolerated_imbalance = 4;
    const int dimension = nodes_.mesh.dimension();
    parameters.set("repartition: enable", 1);
    parameters.set("repartition: partitioner", "Zoltan");
    parameters.set("repartition: Zoltan dimensions", dimension);
    parameters.set("repartition: start level", 1);
    parameters.set("repartition: min per proc", fewest_rows_per_rank);
    parameters.set("repartition: put on single proc", 2 * fewest_rows_per_rank);
    parameters.set("repartition: max min ratio", tolerated_imbalance);
    for (int a = 0; a < dimension; ++a) {
      // A cell's centre is near enough to its nodes.
      coordinates_[a].resize(nodes_.size + 1);
      for (int c = 0; c < static_cast<int>(nodes_.mesh.cells().size()); ++c)
        for (int i = 0; i < nodes_.count_in_cell(c); ++i)
          coordinates_[a][nodes_.of_cell(c)[i]] = nodes_.mesh.cells()[c].map.center()[a];
      parameters.set(std::string{"xyz"[a]} + "-coordinates", coordinates_[a].data());
    }
#endif
  }

  const Nodes& nodes_;
  Communicator communicator_;
  int n_components_;
  bool is_nearly_symmetric_;
  EpetraSystem system_;
  std::vector<double> smooth_modes_;
  std::array<std::vector<double>, 3> coordinates_;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle_;
  bool has_failed_ = false;
};

}  // namespace

std::unique_ptr<Preconditioner> make_algebraic_multigrid(const BlockMatrix& matrix,
                                                         bool is_nearly_symmetric) {
  return std::make_unique<AlgebraicMultigrid>(matrix, is_nearly_symmetric);
}

}  // namespace atwood
