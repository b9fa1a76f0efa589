#pragma once

#include "atwood/condense/cell_factors.h"
#include "atwood/condense/local_jacobian.h"
#include "atwood/condense/momentum_damping.h"
#include "atwood/condense/pressure_coupling.h"
#include "atwood/form/equations.h"
#include "atwood/form/gather.h"
#include "atwood/linear/face_solver.h"

namespace atwood {

/// A Jacobian for some of the unknowns, condensed onto the faces and kept for as many corrections as the
/// caller likes. All calls are collective.
class CondensedSystem {
 public:
  /// With `may_be_lean` the system saves memory if single precision will do; see BlockMatrix and
  /// PressureCoupling. For a transported field it will not: where the flow runs along part of a face, the
  /// face's block is nearly singular.
  CondensedSystem(Equations& equations, const Selection& unknowns, bool may_be_lean = false);

  const Selection& unknowns() const { return unknowns_; }

  void assemble(const State& state, const Rate& rate, const Data& data, const Linearization& linearization);
  /// To be called after assemble().
  void prepare(const FaceSolver::Method& method) { solver_.prepare(method); }

  /// One Newton step with the kept Jacobian. FaceDensity must have solved, and gives the weights.
  /// For `reduction`, see FaceSolver::solve.
  Fgmres::Result correct(State& state, const Rate& rate, const Data& data, double reduction,
                         const std::vector<double>& face_weights = {});
  /// The same for another residual, of which `write_rows` gives each batch's share as a local vector.
  Fgmres::Result correct(State& state, const std::function<void(int, Simd*)>& write_rows, double reduction);

  /// Makes the velocity's normal part continuous and true to the boundaries, by the change that the kept
  /// Jacobian finds least. Nothing else changes.
  void restore_continuity(State& state, const Rate& rate, const Data& data, double reduction);

  CellFactors& cell_factors() { return factors_; }
  FaceSolver& face_solver() { return solver_; }
  const FaceSolver& face_solver() const { return solver_; }

 private:
  /// Block by block, each by columns.
  void extract_schur_complement(const Batch& batch, const Simd* jacobian, Simd* blocks) const;
  template <typename Number>
  void add_to_matrix(const Batch& batch, const Simd* blocks);
  void weigh_faces(const Batch& batch, const std::vector<double>& weights, Simd* rows) const;
  void condense_residual(State& state, const std::function<void(int, Simd*)>& write_rows);
  void back_substitute(State& state);

  Equations& equations_;
  const Space& space_;
  Selection unknowns_;
  Layout::Ranges cell_;
  Layout::Ranges face_;
  int cell_size_ = cell_[0].size + cell_[1].size;
  int face_size_ = face_[0].size + face_[1].size;
  bool has_free_pressure_;
  bool is_lean_;
  LocalJacobian jacobian_;
  std::optional<MomentumDamping> damping_;
  CellFactors factors_;
  std::optional<PressureCoupling> pressure_;  ///< What lean factors leave out.
  FaceSolver solver_;
  NodeVector residual_;
  NodeVector correction_;
  Gatherer gather_;
  std::vector<Simd> rows_;
  std::vector<Simd> face_rows_;
  std::vector<Simd> cell_rows_;
  std::vector<Simd> cell_values_;
};

}  // namespace atwood
