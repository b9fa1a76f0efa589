#pragma once

#include <string>

#include "atwood/input/origin.h"

namespace atwood {

/// Turns text as an editor saved it (UTF-8, UTF-16 or Latin-1) into UTF-8 whose only white space is " " and
/// "\n". Refuses what is not text.
std::string decode(const std::string& bytes, const Origin& origin);

std::string to_utf8(const std::u16string& units);

}  // namespace atwood
