#include "atwood/simulation/case.h"

namespace atwood {

Case::Case(Parameters from)
    : parameters(std::move(from)),
      mesh(parameters.root()),
      scheme(parameters.root()),
      problem(parameters.root()),
      time(parameters.root()),
      solver(parameters.root()),
      output(parameters.root()),
      checkpoint(parameters.root()) {
  parameters.refuse_unknown();
}

}  // namespace atwood
