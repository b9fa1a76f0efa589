#pragma once

#include "atwood/element/element.h"

namespace atwood {

/// The two parts of the HHO form of diffusion, on the reference cell.
///
/// It takes a field's cell modes, then the modes of (face value - trace) face after face. It gives the modes
/// of the reconstructed gradient, to degree k and as Basis::gradient orders them, then the jumps that remain
/// after the field of degree k + 1 that fits this gradient is allowed for. They vanish for such a field.
Operator diffusion_operator(Shape shape, int k);

}  // namespace atwood
