#pragma once

#include "atwood/input/tree.h"

namespace atwood {

/// Refuses the first key or subsection that the user wrote and nothing declared, saying what may be meant.
void refuse_unknown_names(const Node& root);

/// Refuses a key of this node that is not declared but nearly spells one that is.
void refuse_misspelt_keys(const Node& node);

}  // namespace atwood
