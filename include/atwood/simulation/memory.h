#pragma once

#include <cstdint>
#include <string>

#include "atwood/mesh/mesh.h"
#include "atwood/simulation/case.h"

namespace atwood {

/// The peak, in bytes, over all ranks together.
double estimate_memory(const Case& description, Shape shape, std::int64_t n_cells, int n_ranks);
double estimate_memory(const Case& description, const Mesh& mesh);

/// Refuses a case that the ranks' machines cannot hold, or that 32-bit indices cannot number. Collective.
void refuse_if_too_large(const Case& description, Shape shape, std::int64_t n_cells,
                         const Communicator& communicator);
void refuse_if_too_large(const Case& description, const Mesh& mesh);

/// The cells to which a mesh may grow. Collective.
double most_adaptive_cells(const Case& description, const Mesh& mesh);

/// Whether the case would still fit with `solver/linear = direct`. Collective.
bool has_room_for_direct(const Case& description, const Mesh& mesh);

std::string describe_bytes(double bytes);

}  // namespace atwood
