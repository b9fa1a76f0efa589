#pragma once

#include <functional>

/// Each build of the kernels has this function. It returns one that evaluates all equations of the default
/// scheme on 64 interior cells with random unknowns.
using ResidualSampler = std::function<void()>(int dimension, bool is_simplex, int degree);
constexpr int cells_in_sample = 64;

namespace atwood {
ResidualSampler sample_residual;
}
namespace one_lane {
ResidualSampler sample_residual;
}
namespace counting {
ResidualSampler sample_residual;
}
