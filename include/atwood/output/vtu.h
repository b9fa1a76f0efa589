#pragma once

#include <string>
#include <vector>

#include "atwood/output/file.h"
#include "atwood/output/snapshot.h"

namespace atwood {

/// Writes this rank's cells, of which there must be some. Like draw(), it needs the snapshot's pressure.
void write_vtu(const Snapshot& snapshot, File& file);

/// The contents of the .pvtu file that joins such pieces.
std::string pvtu_text(int dimension, const std::vector<std::string>& pieces);

}  // namespace atwood
