#pragma once

#include <string>
#include <vector>

#include "atwood/output/drawing.h"

namespace atwood {

/// The contents of a .vtu file. The drawing must not be empty.
std::string vtu_text(const Drawing& drawing, double time, int step);

/// The contents of the .pvtu file that joins such pieces.
std::string pvtu_text(int dimension, const std::vector<std::string>& pieces);

}  // namespace atwood
