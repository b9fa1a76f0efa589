#pragma once

#include <string>
#include <vector>

#include "atwood/measure/snapshot.h"
#include "atwood/storage/file.h"

namespace atwood {

/// Writes this rank's cells, of which there must be some. Like draw(), it needs the snapshot's pressure.
void write_vtu(const Snapshot& snapshot, File& file);

/// The contents of the .pvtu file that joins such pieces.
std::string pvtu_text(const Layout& layout, const std::vector<std::string>& pieces, bool has_levels = false);

}  // namespace atwood
