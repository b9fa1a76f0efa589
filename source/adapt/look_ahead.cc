#include "atwood/adapt/look_ahead.h"

#include <algorithm>

namespace atwood {
namespace {

/// A cell is reached once this share of the one before has entered it. The indicator sees what moves less.
constexpr double reached_share = 0.25;

/// Hands values that are not negative from cells to those beyond their faces.
class Neighbors {
 public:
  explicit Neighbors(const Mesh& mesh) : mesh_(mesh), own_(mesh.faces().size()) {}

  /// For each face, the largest of what `offer(cell, slot)` gives for its cells.
  template <typename Offer>
  const std::vector<double>& largest(const Offer& offer) {
    std::fill(own_.begin(), own_.end(), 0.);
    for (int c = 0; c < static_cast<int>(mesh_.cells().size()); ++c)
      for (int f = 0; f < mesh_.cells()[c].n_faces(); ++f)
        own_[mesh_.cells()[c].face(f)] = std::max(own_[mesh_.cells()[c].face(f)], offer(c, f));
    mesh_.max_shared(own_);
    return own_;
  }

 private:
  const Mesh& mesh_;
  std::vector<double> own_;
};

/// For each cell and slot, the share of the cell's volume that leaves there in this time.
std::vector<std::vector<double>> outflows(const Space& space, const State& state, double time) {
  std::vector<std::vector<double>> shares;
  for (const Batch& batch : space.batches())
    for (int lane = 0; lane < batch.n_cells; ++lane) {
      std::vector<double>& of_cell = shares.emplace_back();
      for (const Batch::Face& face : batch.faces) {
        const double* velocity = state.face(face.indices[lane]) + space.layout().face_velocity[0];
        double speed = 0;
        for (int a = 0; a < space.mesh().dimension(); ++a)
          speed += face.normal[a][lane] * velocity[a];
        of_cell.push_back(speed * face.side_per_volume[lane] * time);
      }
    }
  return shares;
}

}  // namespace

void spread_downstream(const Space& space, const State& state, double time, std::vector<int>& levels) {
  const Mesh& mesh = space.mesh();
  const std::vector<std::vector<double>> leaving = outflows(space, state, time);
  Neighbors neighbors(mesh);
  const std::vector<int> sources = levels;
  for (int level = mesh.adaptive_levels(); level > 0 && time > 0; --level) {
    // The share of the time that is left when the flow has entered a cell. It may leave a source at once.
    std::vector<double> left(levels.size());
    const auto offer = [&](int c, int f) {
      const bool is_source = sources[c] == level;
      return leaving[c][f] > 0
                 ? std::max(0., is_source ? 1 - reached_share / leaving[c][f] : left[c] - 1 / leaving[c][f])
                 : 0;
    };
    for (bool has_changed = true; mesh.communicator().any(std::exchange(has_changed, false));) {
      const std::vector<double>& on_faces = neighbors.largest(offer);
      for (int c = 0; c < static_cast<int>(levels.size()); ++c)
        for (int f = 0; f < mesh.cells()[c].n_faces(); ++f)
          if (const double offered = on_faces[mesh.cells()[c].face(f)];
              leaving[c][f] < 0 && offered > left[c] + 1e-9) {
            left[c] = offered;
            levels[c] = std::max(levels[c], level);
            has_changed = true;
          }
    }
  }
}

void grade(const Mesh& mesh, std::vector<int>& levels) {
  Neighbors neighbors(mesh);
  for (bool has_changed = true; mesh.communicator().any(std::exchange(has_changed, false));) {
    const std::vector<double>& on_faces = neighbors.largest([&](int c, int) -> double { return levels[c]; });
    for (std::size_t c = 0; c < levels.size(); ++c)
      for (int f = 0; f < mesh.cells()[c].n_faces(); ++f)
        if (const int least =
                std::min(static_cast<int>(on_faces[mesh.cells()[c].face(f)]) - 1, mesh.cells()[c].level);
            least > levels[c]) {
          levels[c] = least;
          has_changed = true;
        }
  }
}

}  // namespace atwood
