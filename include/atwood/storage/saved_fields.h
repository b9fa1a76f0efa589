#pragma once

#include <filesystem>

#include "atwood/data/initial_state.h"

namespace atwood {

/// Projects the fields of a checkpoint of any mesh, shape and degree into an initial state, and returns the
/// number of cells that its mesh does not reach. Collective; throws an InputError.
std::int64_t project_checkpoint(const std::filesystem::path& path, const Space& space, Start& start);

}  // namespace atwood
