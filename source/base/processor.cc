#include "atwood/base/processor.h"

#include <cstdio>
#include <cstdlib>

namespace atwood {

#ifdef __x86_64__

// This must run on any processor, so it calls nothing that was built with it.
#define X(name)                                                                                    \
  if (!__builtin_cpu_supports(name)) {                                                             \
    std::fputs("Error: this program was built for processors with " name                           \
               ", which this one lacks. Build it on this machine, or with -DATWOOD_NATIVE=OFF.\n", \
               stderr);                                                                            \
    std::_Exit(2);                                                                                 \
  }

[[gnu::constructor(101), gnu::target("no-sse3")]] void require_instruction_sets() {
  __builtin_cpu_init();
  ATWOOD_INSTRUCTION_SETS
}

#undef X

#else

void require_instruction_sets() {}

#endif

}  // namespace atwood
