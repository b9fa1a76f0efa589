#pragma once

#include <filesystem>

#include "atwood/mesh/mesh.h"

namespace atwood {

/// Halves and joins the cells of a mesh until they are those of a checkpoint. One of another base mesh is
/// left for the reader of the states to refuse. Collective; throws as read_collectively does.
void restore_mesh(const std::filesystem::path& path, Mesh& mesh);

}  // namespace atwood
