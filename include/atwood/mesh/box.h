#pragma once

#include <array>
#include <vector>

#include "atwood/mesh/grid.h"

namespace atwood {

/// The names of a box's lower and upper side along each axis.
constexpr std::array<std::array<const char*, 2>, 3> box_sides{
    {{"left", "right"}, {"bottom", "top"}, {"back", "front"}}};

/// The box cut at the rising coordinates `lines[a]` along each axis a, with x running fastest. For simplices
/// each brick is split around its diagonal from the lower to the upper corner, so that opposite sides match.
Grid make_box(Shape shape, const std::array<std::vector<double>, 3>& lines);

/// The same box of hypercubes, as cells that are `uniform_levels` times doubled. Each number of intervals
/// must allow that.
Grid make_box_of_trees(int dimension, const std::array<std::vector<double>, 3>& lines, int uniform_levels);

/// The number of cells into which make_box splits a brick.
int cells_per_brick(Shape shape);

}  // namespace atwood
