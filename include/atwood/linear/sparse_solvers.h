#pragma once

#include <memory>

#include "atwood/linear/preconditioner.h"

// Trilinos has deprecated Epetra, ML and Amesos, so they stay behind these two functions.

namespace atwood {

/// A sparse factorisation through Amesos: KLU for a small matrix, where it is quicker, and otherwise MUMPS if
/// it is there. If the matrix is singular, the solutions are not finite.
std::unique_ptr<Preconditioner> make_direct_solver(const BlockMatrix& matrix);

/// One cycle of ML's smoothed aggregation, for a matrix whose smooth modes are constant in each component.
/// If ML reports a failure, the solutions are not finite.
std::unique_ptr<Preconditioner> make_algebraic_multigrid(const BlockMatrix& matrix,
                                                         bool is_nearly_symmetric = true);

}  // namespace atwood
