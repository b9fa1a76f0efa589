#include "atwood/adapt/transfer.h"

#include <numeric>

#include "atwood/adapt/overlap.h"
#include "atwood/form/solution.h"
#include "atwood/space/faces.h"

namespace atwood {
namespace {

/// A cell that is covered by less than this share only touches the other mesh.
constexpr double least_cover = 1e-6;

}  // namespace

Transfer::Transfer(const Space& space, State& state, Shape shape, int degree,
                   const std::vector<std::string>& field_names)
    : space_(space),
      state_(state),
      dimension_(shape.dimension),
      own_monomials_(space.element().shape, space.element().velocity_degree),
      foreign_monomials_(shape, Element::velocity_degree_of(shape, degree)),
      quadrature_({dimension_, true},
                  std::max(space.element().velocity_degree, Element::velocity_degree_of(shape, degree)) + 1),
      tree_(space.mesh()) {
  const Layout& layout = space.layout();
  for (int field = 0; field < layout.n_transported(); ++field)
    if (const auto found = std::find(field_names.begin(), field_names.end(), layout.field_names[field]);
        found != field_names.end())
      fields_.emplace_back(field, found - field_names.begin());
  for (int b = 0; b < space.n_batches(); ++b)
    VelocityExpansion(space.element())
        .expand(space.batch(b), state.cells(b), velocities_.emplace_back(own_monomials_.size()).data());
  const int n_components = dimension_ + static_cast<int>(fields_.size());
  moments_.assign(space.mesh().cells().size(), Matrix(2 * n_components + 1, own_monomials_.size()));
}

bool Transfer::may_need(const Bounds& bounds) const {
  return !tree_.cells_near(bounds).empty();
}

void Transfer::add(const ForeignCell& foreign) {
  Matrix modes(dimension_ + static_cast<int>(fields_.size()), foreign_monomials_.size());
  for (int a = 0; a < dimension_; ++a)
    for (int i = 0; i < modes.n_columns(); ++i)
      modes(a, i) = foreign.velocity[i][a];
  int row = dimension_;
  for (const auto& [own, theirs] : fields_)
    std::copy(foreign.fields[theirs].begin(), foreign.fields[theirs].end(), modes.row(row++));
  const Matrix polynomials = modes * foreign_monomials_.coefficients().transposed();
  for (const int cell : tree_.cells_near(bounds_of(foreign.map)))
    add_overlap(cell, foreign.map, polynomials);
}

Matrix Transfer::own_modes(int cell) const {
  Matrix modes(dimension_ + static_cast<int>(fields_.size()), own_monomials_.size());
  for (int a = 0; a < dimension_; ++a)
    for (int i = 0; i < modes.n_columns(); ++i)
      modes(a, i) = velocities_[cell / lanes][i][a][cell % lanes];
  int row = dimension_;
  for (const auto& [own, theirs] : fields_) {
    const Layout::Range range = space_.layout().cell_field(own);
    for (int i = 0; i < range.size; ++i)
      modes(row, i) = state_.cells(cell / lanes)[range.first + i][cell % lanes];
    ++row;
  }
  return modes;
}

void Transfer::add_overlap(int cell, const AffineMap& foreign, const Matrix& polynomials) {
  const AffineMap& map = space_.mesh().cells()[cell].map;
  const std::vector<AffineMap> pieces = overlap(map, foreign);
  if (pieces.empty())
    return;
  const AffineMap to_foreign = between(map, foreign);
  const Matrix own_polynomials = own_modes(cell) * own_monomials_.coefficients().transposed();
  const int n_components = polynomials.n_rows();
  std::vector<double> own(own_monomials_.size()), theirs(foreign_monomials_.size());
  Matrix& moments = moments_[cell];
  for (const AffineMap& piece : pieces) {
    const double share = piece.measure() / AffineMap::identity(map.shape).measure();
    for (int q = 0; q < quadrature_.size(); ++q) {
      const Point xi = piece(quadrature_.points[q]);
      own_monomials_.evaluate(xi, own.data());
      foreign_monomials_.evaluate(to_foreign(xi), theirs.data());
      for (int row = 0; row < moments.n_rows(); ++row) {
        double value = share * quadrature_.weights[q];
        if (row < n_components)
          value *= std::inner_product(theirs.begin(), theirs.end(), polynomials.row(row), 0.);
        else if (row < 2 * n_components)
          value *= std::inner_product(own.begin(), own.end(), own_polynomials.row(row - n_components), 0.);
        double* sums = moments.row(row);
#pragma omp simd
        for (int m = 0; m < moments.n_columns(); ++m)
          sums[m] += value * own[m];
      }
    }
  }
}

Matrix Transfer::projected_modes(int cell, bool keeps_rest) const {
  Matrix modes = own_modes(cell);
  const int n_components = modes.n_rows();
  const Matrix covered = moments_[cell] * own_monomials_.coefficients();
  const double* cover = covered.row(2 * n_components);
  for (int row = 0; row < n_components && cover[0] > least_cover; ++row)
    for (int i = 0; i < modes.n_columns(); ++i)
      modes(row, i) =
          covered(row, i) + (keeps_rest ? modes(row, i) - covered(n_components + row, i)
                                        : covered(row, 0) / cover[0] * ((i == 0 ? 1 : 0) - cover[i]));
  return modes;
}

std::int64_t Transfer::finish() {
  const auto is_outside = [](const Matrix& moments) {
    return moments(moments.n_rows() - 1, 0) <= least_cover;
  };
  const double n_outside = space_.communicator().sum(
      static_cast<double>(std::count_if(moments_.begin(), moments_.end(), is_outside)));

  for (int b = 0; b < space_.n_batches(); ++b) {
    const Batch& batch = space_.batch(b);
    std::vector<Matrix> projected;
    for (int lane = 0; lane < lanes; ++lane)
      projected.push_back(projected_modes(batch.cell(lane), n_outside > 0));
    const auto mode = [&](int row, int i) { return Simd([&](int lane) { return projected[lane](row, i); }); };

    std::vector<Vector3> velocity(own_monomials_.size(), Vector3{});
    for (int i = 0; i < own_monomials_.size(); ++i)
      for (int a = 0; a < dimension_; ++a)
        velocity[i][a] = mode(a, i);
    VelocityExpansion(space_.element()).fit(batch, velocity, state_.cells(b));
    int row = dimension_;
    for (const auto& [own, theirs] : fields_) {
      const Layout::Range range = space_.layout().cell_field(own);
      for (int i = 0; i < range.size; ++i)
        state_.cells(b)[range.first + i] = mode(row, i);
      ++row;
    }
  }
  average_traces(space_, state_);
  return static_cast<std::int64_t>(n_outside);
}

}  // namespace atwood
