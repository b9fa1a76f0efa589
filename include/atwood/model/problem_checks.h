#pragma once

#include "atwood/model/problem.h"

namespace atwood {

/// Makes every check that needs no quadrature, and throws an InputError at the first that fails.
void check_problem(const Problem& problem);

}  // namespace atwood
