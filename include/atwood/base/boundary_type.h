#pragma once

namespace atwood {

/// What a boundary prescribes. No slip is a velocity of zero.
enum class BoundaryType { velocity, symmetry, traction };

}  // namespace atwood
