#pragma once

#include "atwood/implicit/corrector.h"

namespace atwood::assembly {

/// Makes the Corrector of `solver/assembly = deal.II`, for a case that refuse_uncovered lets pass. `density`
/// says what enters through each boundary.
Corrector::Factory corrector_factory(const TransportedField& density);

}  // namespace atwood::assembly
