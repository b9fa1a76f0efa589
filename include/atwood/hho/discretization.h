#pragma once

#include <valarray>

#include <memory>

#include "atwood/hho/state.h"
#include "atwood/hho/weak_form.h"

namespace atwood {

/// A number for each field that has a time derivative: the velocity, then the transported ones.
using PerField = std::valarray<double>;

/// The scheme on a mesh: its element, its batches of cells and its weak form, and the way between a State and
/// the local vectors on which the weak form works.
class Discretization {
 public:
  /// The first two of a PerField, by name.
  struct Pair {
    double velocity = 0;
    double density = 0;

    /// The sum of two products, each in its own unit.
    double weighted(const Pair& units) const {
      return velocity / (units.velocity * units.velocity) + density / (units.density * units.density);
    }
  };

  Discretization(const Mesh& mesh, int degree, std::vector<std::string> transported = {"density"});
  Discretization(const Discretization&) = delete;
  Discretization& operator=(const Discretization&) = delete;

  const Mesh& mesh() const { return mesh_; }
  const Communicator& communicator() const { return mesh_.communicator(); }
  const Element& element() const { return element_; }
  const Layout& layout() const { return layout_; }
  /// Of the whole domain.
  double volume() const { return volume_; }
  /// Whether any face has a traction. Collective.
  bool has_open_boundary() const;
  /// With the velocity.
  int n_fields() const { return 1 + layout_.n_transported(); }
  int n_batches() const { return static_cast<int>(batches_.size()); }
  const CellBatch& batch(int index) const { return batches_[index]; }
  std::vector<CellBatch>& batches() { return batches_; }
  const std::vector<CellBatch>& batches() const { return batches_; }
  const Formulation& formulation() const { return formulation_; }
  Formulation& formulation() { return formulation_; }
  WeakForm& weak_form() const { return *weak_form_; }

  State make_state() const { return {layout_, n_batches(), static_cast<int>(mesh_.faces().size())}; }
  /// Without faces: enough for products and norms, and as the result of State::assign.
  State make_cell_state() const { return {layout_, n_batches(), 0}; }
  LocalState make_local() const;

  /// Fills what the weak form reads for `equations`.
  void gather(int batch, const Selection& equations, const State& state, const Rate& rate,
              LocalState& local) const;
  /// Reads `size` numbers for each face of a batch, from `source + face * stride`, to `local + f *
  /// local_stride`.
  static void gather_faces(const CellBatch& batch, const double* source, std::ptrdiff_t stride, int size,
                           Simd* local, int local_stride);
  /// The reverse: adds them.
  static void add_to_faces(const CellBatch& batch, const Simd* local, int local_stride, int size,
                           double* target, std::ptrdiff_t stride);

  /// All equations. Collective.
  State residual(const State& state, const Rate& rate) const;

  /// Applies a batch's mass matrix, for a unit volume and density, to its velocity unknowns. The result is
  /// valid until the next call.
  const Simd* weighted_velocity(int batch, const State& state) const;
  /// The means over the domain of the products of `state` with each of the `others`. Collective.
  std::vector<PerField> field_products(const State& state, const std::vector<const State*>& others) const;
  std::vector<Pair> products(const State& state, const std::vector<const State*>& others) const;
  /// Root mean squares over the domain. Collective.
  PerField field_norms(const State& state) const;
  Pair norms(const State& state) const;

 private:
  const Mesh& mesh_;
  const Element& element_;
  Layout layout_;
  Formulation formulation_;
  std::vector<CellBatch> batches_;
  std::unique_ptr<WeakForm> weak_form_;
  double volume_ = 0;
  mutable std::vector<Simd> velocity_modes_;
  mutable std::vector<Simd> weighted_velocity_;
};

}  // namespace atwood
