#include "atwood/linear/factor_product.h"

#include <algorithm>

namespace atwood {

FactorProduct::FactorProduct(const BlockMatrix& matrix)
    : matrix_(matrix),
      first_cells_(matrix.n_rows()),
      sums_(2 * matrix.mesh().n_private_faces(), matrix.block_size()),
      scratch_(2, matrix.block_size()) {
  const Nodes& nodes = matrix.nodes();
  for (int c = static_cast<int>(matrix.mesh().cells().size()) - 1; c >= 0; --c)
    for (int f = 0; f < nodes.count_in_cell(c); ++f)
      first_cells_[nodes.of_cell(c)[f]] = c;
  for (int row = 0; row < matrix.mesh().n_private_faces(); ++row)
    for (int block = matrix.row_begin(row); block < matrix.row_end(row); ++block) {
      const int column = matrix.column(block);
      routes_.push_back(column < row ? 2 * column + side(column, row) : side(row, column));
    }
}

int FactorProduct::side(int pivot, int face) const {
  const int* faces = matrix_.nodes().of_cell(first_cells_[pivot]);
  return std::count(faces, faces + matrix_.nodes().count_in_cell(first_cells_[pivot]), face) > 0 ? 0 : 1;
}

[[gnu::flatten]] void FactorProduct::multiply(const NodeVector& x, NodeVector& product) {
  const int size = matrix_.block_size();
  // The filling of each row's product is overwritten by the next.
  double* target = product.data();
  for (int row = 0; row < matrix_.n_rows(); ++row, target += size)
    if (row < matrix_.mesh().n_private_faces())
      multiply_private_row(row, x, target);
    else
      matrix_.row<float>(row).multiply(x.data(), size,
                                       [target](auto v, const Simd& sum) { store(sum, target + v * lanes); });
  matrix_.nodes().sum_shared(product.data(), size, size);
}

void FactorProduct::multiply_private_row(int row, const NodeVector& x, double* target) {
  const int size = matrix_.block_size();
  const int first = matrix_.row_begin(row);
  const int diagonal = matrix_.find(row, row);
  Simd* from_lower = scratch_.block(0);
  BlockRow<float> lower = matrix_.blocks<float>(first, diagonal);
  lower.columns = &routes_[first];
  lower.multiply(sums_[0], sums_.stride(), [&](auto v, const Simd& sum) { from_lower[v] = sum; });

  const std::array<Simd*, 3> sums{sums_.block(2 * row), sums_.block(2 * row + 1), scratch_.block(1)};
  for (std::ptrdiff_t v = 0; v < sums_.n_vectors(); ++v)
    sums[0][v] = sums[1][v] = sums[2][v] = load(&x[std::ptrdiff_t{row} * size] + v * lanes);
  for (int block = diagonal + 1; block < matrix_.row_end(row); ++block)
    matrix_.blocks<float>(block, block + 1).multiply(x.data(), size, [&](auto v, const Simd& product) {
      sums[routes_[block]][v] += product;
      sums[2][v] += product;
    });
  matrix_.blocks<float>(diagonal, diagonal + 1).multiply(scratch_[1], 0, [&](auto v, const Simd& product) {
    store(from_lower[v] + product, target + v * lanes);
  });
}

}  // namespace atwood
