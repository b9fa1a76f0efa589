#pragma once

#include <string>

namespace atwood {

/// Where the user wrote something.
struct Origin {
  std::string place = {};  ///< Such as "case.prm:12".
  std::string key = {};    ///< Such as "fluid/viscosity".

  bool is_on_command_line() const { return place.rfind("--set ", 0) == 0; }

  /// Throws an InputError that reads "place: key: cause".
  [[noreturn]] void refuse(const std::string& cause) const;
};

}  // namespace atwood
