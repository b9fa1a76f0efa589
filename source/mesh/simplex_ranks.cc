#include "atwood/mesh/simplex_ranks.h"

#include <deal.II/base/config.h>
#ifdef DEAL_II_WITH_METIS
#include <metis.h>
#endif

#include <algorithm>
#include <numeric>

#include "atwood/mesh/bisection.h"
#include "atwood/mesh/connectivity.h"

namespace atwood {
namespace {

using CellPairs = std::vector<std::array<int, 2>>;

/// Empty if METIS is missing or fails. deal.II's own call of it makes each cell its own neighbour, and gets
/// worse cuts for that.
std::vector<int> metis_parts([[maybe_unused]] int n_cells, [[maybe_unused]] const CellPairs& pairs,
                             [[maybe_unused]] int n_ranks) {
#ifdef DEAL_II_WITH_METIS
  std::vector<idx_t> starts(n_cells + 1), neighbors(2 * pairs.size()), parts(n_cells);
  for (const auto& pair : pairs)
    for (const int cell : pair)
      ++starts[cell];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const auto& [cell, other] : pairs) {
    neighbors[--starts[cell]] = other;
    neighbors[--starts[other]] = cell;
  }
  idx_t n_vertices = n_cells, n_constraints = 1, n_parts = n_ranks, cut = 0;
  if (METIS_PartGraphKway(&n_vertices, &n_constraints, starts.data(), neighbors.data(), nullptr, nullptr,
                          nullptr, &n_parts, nullptr, nullptr, nullptr, &cut, parts.data()) == METIS_OK)
    return {parts.begin(), parts.end()};
#endif
  return {};
}

/// Bisection's flat cuts suit the smoother better, so METIS must earn its place.
constexpr double largest_share_of_faces = 0.8;
/// With fewer cells for a rank, METIS balances badly.
constexpr int fewest_cells_per_rank = 20;
/// METIS would cut through stacks of thinner cells, which the smoother needs whole.
constexpr double largest_aspect_ratio = 25;

bool suits_metis(const Grid& grid, int n_ranks) {
  if (!grid.is_from_file || n_ranks == 1 || grid.n_cells() / n_ranks < fewest_cells_per_rank)
    return false;
  for (int cell = 0; cell < grid.n_cells(); ++cell)
    if (grid.map(cell).aspect_ratio() > largest_aspect_ratio)
      return false;
  return true;
}

void improve_with_metis(const Grid& grid, int n_ranks, std::vector<int>& ranks) {
  const CellPairs pairs = neighboring_cells(grid);
  const std::vector<int> parts = metis_parts(grid.n_cells(), pairs, n_ranks);

  const auto n_shared = [&](const auto& owners) {
    return static_cast<double>(std::count_if(
        pairs.begin(), pairs.end(), [&](const auto& pair) { return owners[pair[0]] != owners[pair[1]]; }));
  };
  if (!parts.empty() && n_shared(parts) <= largest_share_of_faces * n_shared(ranks))
    ranks = parts;
}

}  // namespace

std::vector<int> simplex_ranks(const Grid& grid, const Communicator& communicator) {
  std::vector<int> ranks = bisect(grid, communicator.size());
  if (communicator.any(communicator.is_root() && suits_metis(grid, communicator.size()))) {
    if (communicator.is_root())
      improve_with_metis(grid, communicator.size(), ranks);
    MPI_Bcast(ranks.data(), grid.n_cells(), MPI_INT, 0, communicator.handle());
  }
  return ranks;
}

}  // namespace atwood
