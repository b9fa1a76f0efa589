#pragma once

#include "atwood/mesh/mesh.h"
#include "atwood/model/model.h"
#include "atwood/model/problem.h"

namespace atwood::assembly {

// These throw an InputError that names all that the deal.II assembly lacks. `origin` is where it was asked
// for.

void refuse_uncovered(const Mesh& mesh, const Problem& problem, const Origin& origin);

/// The form of the inertia may follow from the densities, and so may change in a run.
void refuse_uncovered(const Model& model, const Origin& origin);

}  // namespace atwood::assembly
