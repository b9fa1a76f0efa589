#include "atwood/input/origin.h"

#include "atwood/base/error.h"

namespace atwood {

void Origin::refuse(const std::string& cause) const {
  const auto prefix = [](const std::string& part) { return part.empty() ? "" : part + ": "; };
  throw InputError(prefix(place) + prefix(key) + cause);
}

}  // namespace atwood
