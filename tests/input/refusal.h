#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "atwood/base/error.h"

namespace atwood {

/// Whether `work` throws an InputError whose message has all the `parts`.
inline testing::AssertionResult is_refused(const std::function<void()>& work,
                                           const std::vector<std::string>& parts) {
  try {
    work();
  } catch (const InputError& error) {
    for (const std::string& part : parts)
      if (std::string(error.what()).find(part) == std::string::npos)
        return testing::AssertionFailure() << "'" << error.what() << "' lacks '" << part << "'";
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "accepted, instead of '" << parts.front() << "'";
}

}  // namespace atwood
