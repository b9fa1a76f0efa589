#pragma once

#include <vector>

#include "atwood/mesh/grid.h"

namespace atwood {

/// A face, as one of its cells has it.
struct CellSide {
  Grid::Face face;
  int cell, index;
};

/// All sides of all cells, with those of one face next to each other.
std::vector<CellSide> sides_by_face(const Grid& grid);

/// The two cells of each inner or periodic face.
std::vector<std::array<int, 2>> neighboring_cells(const Grid& grid);

/// Throws an InputError unless faces and periodic pairs join all cells. A piece on its own has a pressure of
/// its own, and mostly comes from shapes that were meant to be merged.
void refuse_separate_pieces(const Grid& grid);

}  // namespace atwood
