#pragma once

#include <vector>

#include "atwood/adapt/families.h"
#include "atwood/model/model.h"
#include "atwood/space/space.h"

namespace atwood {

/// What an error of each field is measured against: the largest speed, and each transported field's range.
/// Neither is less than a share of what the other fields could drive. `gains` are an Outlook's. Collective.
PerField error_scales(const Space& space, const Model& model, const std::vector<std::vector<double>>& gains,
                      const State& state);

/// Takes the size of a polynomial's first missing mode from its largest value to its root mean square.
double peak_to_mean(int degree);

/// For each cell, the largest of the fields' errors, in `units`. They are estimated from the jumps between
/// the cell and its faces, which vanish for a solution that the spaces hold.
std::vector<double> cell_errors(const Space& space, const State& state, const PerField& units);

/// For each cell, the error that it would have if its family were joined, given its present one. Where it is
/// not whole, that is a guess.
std::vector<double> coarser_errors(const Space& space, const Families& families, const State& state,
                                   const PerField& units, const std::vector<double>& errors);

/// The cells of each family whose members are all cells of this rank, by their child_index.
std::vector<std::vector<int>> whole_families(const Mesh& mesh);

}  // namespace atwood
