#include "atwood/time/integrator.h"
#include "atwood/time/esdirk.h"
#include "atwood/time/steady_continuation.h"

namespace atwood {
std::unique_ptr<Integrator> Integrator::make(Evolution& evolution, const TimeSettings& time, Notices& notices,
                                             double output_interval) {
  if (time.is_steady())
    return std::make_unique<SteadyContinuation>(evolution);
  return std::make_unique<Esdirk>(evolution, time, notices, output_interval);
}
}  // namespace atwood
