#pragma once

#include <string>

#include "atwood/input/origin.h"

namespace atwood {

enum class Tabs { become_spaces, kept };

/// Turns text as an editor saved it (UTF-8, UTF-16 or Latin-1) into UTF-8 whose only white space is " ",
/// "\n" and perhaps the tab. Refuses what is not text.
std::string decode(const std::string& bytes, const Origin& origin, Tabs tabs = Tabs::become_spaces);

std::string to_utf8(const std::u16string& units);

}  // namespace atwood
