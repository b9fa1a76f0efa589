#pragma once

#include <string>
#include <utility>
#include <vector>

namespace atwood {
/// What the user should be told, until somebody prints it.
class Notices {
 public:
  void add(std::string notice) { notices_.push_back(std::move(notice)); }
  std::vector<std::string> take() { return std::exchange(notices_, {}); }

 private:
  std::vector<std::string> notices_;
};
}  // namespace atwood
