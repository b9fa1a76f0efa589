#pragma once

#include <string>
#include <valarray>
#include <vector>

#include "atwood/base/boundary_type.h"
#include "atwood/space/batch.h"
#include "atwood/space/state.h"

namespace atwood {

/// A number for each field that has a time derivative: the velocity, then the transported ones.
using PerField = std::valarray<double>;

/// The discrete spaces on a mesh: the element, the cells in batches, and the States that live on them. It
/// never changes.
class Space {
 public:
  /// The first two of a PerField, by name.
  struct Pair {
    double velocity = 0;
    double density = 0;
  };

  /// `boundary_types` follows the mesh's boundaries. Without it all are walls. Collective.
  Space(const Mesh& mesh, int degree, std::vector<std::string> transported = {"density"},
        const std::vector<BoundaryType>& boundary_types = {});

  const Mesh& mesh() const { return mesh_; }
  const Communicator& communicator() const { return mesh_.communicator(); }
  const Element& element() const { return element_; }
  const Layout& layout() const { return layout_; }
  /// Of the whole domain.
  double volume() const { return volume_; }
  /// Whether any face of any rank has a traction.
  bool has_open_boundary() const { return has_open_boundary_; }
  /// With the velocity.
  int n_fields() const { return 1 + layout_.n_transported(); }

  int n_batches() const { return static_cast<int>(batches_.size()); }
  const Batch& batch(int index) const { return batches_[index]; }
  const std::vector<Batch>& batches() const { return batches_; }
  /// See BoundaryFace.
  int n_boundary_faces() const { return n_boundary_faces_; }

  State make_state() const { return {layout_, n_batches(), static_cast<int>(mesh_.faces().size())}; }
  /// Without faces: enough for products and norms, and as the result of State::assign.
  State make_cell_state() const { return {layout_, n_batches(), 0}; }

  /// Reads `size` numbers for each face of a batch, from `source + face * stride`, to `local + f *
  /// local_stride`.
  static void gather_faces(const Batch& batch, const double* source, std::ptrdiff_t stride, int size,
                           Simd* local, int local_stride);
  /// The reverse: adds them.
  static void add_to_faces(const Batch& batch, const Simd* local, int local_stride, int size, double* target,
                           std::ptrdiff_t stride);

  /// Applies a batch's mass matrix, for a unit volume and density, to its velocity unknowns. The result is
  /// valid until the next call.
  const Simd* weighted_velocity(int batch, const State& state) const;
  /// The means over the domain of the products of `state` with each of the `others`. Collective.
  std::vector<PerField> field_products(const State& state, const std::vector<const State*>& others) const;
  /// Root mean squares over the domain. Collective.
  PerField field_norms(const State& state) const;
  Pair norms(const State& state) const;

 private:
  void mark_boundary(const std::vector<BoundaryType>& types, int side, Batch& batch);

  const Mesh& mesh_;
  const Element& element_;
  Layout layout_;
  std::vector<Batch> batches_;
  int n_boundary_faces_ = 0;
  bool has_open_boundary_ = false;
  double volume_ = 0;
  mutable std::vector<Simd> velocity_modes_;
  mutable std::vector<Simd> weighted_velocity_;
};

}  // namespace atwood
