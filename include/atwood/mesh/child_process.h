#pragma once

#include <functional>
#include <optional>
#include <string>

namespace atwood {

/// Does `work` in a copy of this process, where it can harm nothing, and returns its result: none if it has
/// crashed. An InputError comes through. The work must use neither MPI nor threads.
std::optional<std::string> in_child_process(const std::function<std::string()>& work);

}  // namespace atwood
