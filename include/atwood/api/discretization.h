#pragma once

#include <optional>

#include "atwood/api/cell_batch.h"
#include "atwood/api/formulation.h"
#include "atwood/form/solution.h"

namespace atwood {
/// What a program sees of the scheme on a mesh: a copy of the Space, with the model and the data of one
/// solution. It is made only for programs that ask for it.
class Discretization : public Space {
 public:
  struct Pair {
    /// The sum of two products, each in its own unit.
    double weighted(const Pair& units) const {
      return velocity / (units.velocity * units.velocity) + density / (units.density * units.density);
    }

    double velocity = 0;
    double density = 0;
  };

  explicit Discretization(const Space& space);
  Discretization(const Mesh& mesh, int degree, std::vector<std::string> transported = {"density"})
      : Discretization(Space(mesh, degree, std::move(transported))) {}
  Discretization(const Discretization&) = delete;
  Discretization& operator=(const Discretization&) = delete;

  /// From now on it has the equations and the data of this solution.
  void load(const DiscreteSolution& solution);

  const CellBatch& batch(int index) const { return cell_batches_[index]; }
  std::vector<CellBatch>& batches() { return cell_batches_; }
  const std::vector<CellBatch>& batches() const { return cell_batches_; }

  const Formulation& formulation() const { return formulation_; }
  Formulation& formulation() { return formulation_; }

  /// The first two of field_products and of field_norms.
  std::vector<Pair> products(const State& state, const std::vector<const State*>& others) const;
  Pair norms(const State& state) const;

  LocalState make_local() const { return LocalState(layout()); }

  // Before load() these throw a std::logic_error.

  Equations& equations() const { return loaded().equations; }
  WeakForm& weak_form() const { return equations().weak_form(); }

  /// Fills what the weak form reads for `selection`.
  void gather(int batch, const Selection& selection, const State& state, const Rate& rate,
              LocalState& local) const;

  /// All equations. Collective.
  State residual(const State& state, const Rate& rate) const {
    return equations().residual(state, rate, loaded().data);
  }

 private:
  struct Loaded {
    Equations& equations;
    Data data;
  };
  const Loaded& loaded() const;

  std::vector<CellBatch> cell_batches_;
  Formulation formulation_;
  std::optional<Loaded> loaded_;
};
}  // namespace atwood
