#pragma once

#include "atwood/hho/cell_factors.h"
#include "atwood/hho/discretization.h"
#include "atwood/hho/local_jacobian.h"
#include "atwood/linear/face_solver.h"

namespace atwood {

/// A Jacobian for some of the unknowns, condensed onto the faces and kept for as many corrections as the
/// caller likes. All calls are collective.
class CondensedSystem {
 public:
  CondensedSystem(const Discretization& discretization, Unknowns unknowns);

  void assemble(const State& state, const Rate& rate);
  /// To be called after assemble().
  void prepare(const FaceSolver::Method& method) { solver_.prepare(method); }

  /// One Newton step with the kept Jacobian. The faces' mass equations must hold already; see FaceDensity.
  /// For `reduction`, see FaceSolver::solve.
  Fgmres::Result correct(State& state, const Rate& rate, double reduction);

  /// If the pressure has a free constant, gives the faces' pressures a mean of zero.
  void center_pressure(State& state) const;

  CellFactors& cell_factors() { return factors_; }
  FaceSolver& face_solver() { return solver_; }
  const FaceSolver& face_solver() const { return solver_; }

 private:
  /// Block by block, each by columns.
  void extract_schur_complement(const Simd* jacobian, Simd* blocks) const;
  void add_to_matrix(const CellBatch& batch, const Simd* blocks);
  void condense_residual(State& state, const Rate& rate);
  void back_substitute(State& state);

  const Discretization& discretization_;
  Unknowns unknowns_;
  Layout::Range cell_;
  Layout::Range face_;
  bool has_free_pressure_;
  LocalJacobian jacobian_;
  CellFactors factors_;
  FaceSolver solver_;
  NodeVector residual_;
  NodeVector correction_;
  LocalState local_;
  std::vector<Simd> rows_;
  std::vector<Simd> face_rows_;
};

}  // namespace atwood
