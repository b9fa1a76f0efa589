#pragma once

#include <map>
#include <optional>
#include <string>

#include "atwood/input/tree.h"

namespace atwood {

/// `edits` are as for Parameters::as_prm.
std::string prm_listing(const Node& root, bool with_help,
                        const std::map<std::string, std::optional<std::string>>& edits = {});
std::string markdown_listing(const Node& root);

}  // namespace atwood
