#pragma once

#include <string>

#include "atwood/input/tree.h"

namespace atwood {

std::string prm_listing(const Node& root, bool with_help);
std::string markdown_listing(const Node& root);

}  // namespace atwood
