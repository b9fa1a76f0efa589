#pragma once

#include <cstdint>
#include <string>

#include "atwood/simulation/case.h"

namespace atwood {

/// The peak, in bytes, over all ranks together.
double estimate_memory(const Case& description, Shape shape, std::int64_t n_cells, int n_ranks);

/// Refuses a case that the ranks' machines cannot hold, or that 32-bit indices cannot number. Collective.
void refuse_if_too_large(const Case& description, Shape shape, std::int64_t n_cells,
                         const Communicator& communicator);

std::string describe_bytes(double bytes);

}  // namespace atwood
