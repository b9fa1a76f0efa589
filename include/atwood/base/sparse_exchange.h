#pragma once

#include <map>
#include <vector>

#include "atwood/base/communicator.h"

namespace atwood {

using ListsByRank = std::map<int, std::vector<int>>;

/// Sends lists to a few ranks, which do not know who writes to them, and returns those received, by sender.
/// The cost does not grow with the number of ranks that are not concerned. Collective.
ListsByRank exchange_sparsely(const ListsByRank& outgoing, const Communicator& communicator);

/// For each other rank that has any of these distinct items, the common ones in rising order. Items with
/// close numbers should lie on few ranks. Collective.
ListsByRank find_shared_items(const std::vector<int>& items, const Communicator& communicator);

}  // namespace atwood
