#include "atwood/condense/cell_factors.h"

#include <algorithm>

#include "atwood/base/dense.h"

namespace atwood {
namespace {

/// Part of a matrix that is stored by rows.
struct View {
  Simd* first;
  std::ptrdiff_t stride;

  Simd* row(std::ptrdiff_t i) const { return first + i * stride; }
};

/// Calls `use(i, j, entry)` for each entry of the n_rows x n_columns product a b.
template <typename Function>
void multiply(View a, View b, std::ptrdiff_t n_rows, std::ptrdiff_t n_inner, std::ptrdiff_t n_columns,
              const Function& use) {
  // A tile's sums stay in registers. At the edges it repeats the last row or column.
  constexpr int height = lanes == 8 ? 5 : 3;
  constexpr int width = 4;
  // So many entries of a stay in the second-level cache, while a strip of b stays in the first.
  constexpr std::ptrdiff_t panel_entries = (lanes == 8 ? 400'000 : 200'000) / sizeof(Simd);
  using Row = Tuple<Simd, width>;
  const std::ptrdiff_t panel_rows = std::max<std::ptrdiff_t>(1, panel_entries / n_inner / height) * height;
  std::vector<Row> strip(n_inner);
  for (std::ptrdiff_t panel = 0; panel < n_rows; panel += panel_rows)
    for (std::ptrdiff_t j = 0; j < n_columns; j += width) {
      for (std::ptrdiff_t l = 0; l < n_inner; ++l)
        strip[l] = Row::generate([&](int c) { return b.row(l)[std::min(j + c, n_columns - 1)]; });
      for (std::ptrdiff_t i = panel; i < std::min(panel + panel_rows, n_rows); i += height) {
        std::array<const Simd*, height> rows;
        for (int r = 0; r < height; ++r)
          rows[r] = a.row(std::min(i + r, n_rows - 1));
        std::array<Row, height> sums{};
        for (std::ptrdiff_t l = 0; l < n_inner; ++l) {
#pragma GCC unroll 5
          for (int r = 0; r < height; ++r)
            sums[r] += rows[r][l] * strip[l];
        }
#pragma GCC unroll 5
        for (int r = 0; r < height; ++r)
#pragma GCC unroll 4
          for (int c = 0; c < width; ++c)
            if (i + r < n_rows && j + c < n_columns)
              use(i + r, j + c, sums[r][c]);
      }
    }
}

/// The product of a stored row with x. Moves `row` on to the next.
template <typename Number>
[[gnu::always_inline]] inline Simd next_product(const Number*& row, const Simd* x, std::ptrdiff_t size) {
  constexpr std::ptrdiff_t step = lanes;
  Simd even = 0;
  Simd odd = 0;
  std::ptrdiff_t j = 0;
  for (; j + 1 < size; j += 2, row += 2 * step) {
    prefetch_ahead<2 * lanes>(row);
    even += load(row) * x[j];
    odd += load(row + step) * x[j + 1];
  }
  if (j < size) {
    even += load(row) * x[j];
    row += step;
  }
  return even + odd;
}

std::vector<std::ptrdiff_t> starts_of(const std::vector<int>& sizes) {
  std::vector<std::ptrdiff_t> starts{0};
  for (const int size : sizes)
    starts.push_back(starts.back() + size);
  return starts;
}

}  // namespace

CellFactors::CellFactors(int n_cell, const std::vector<int>& n_faces, int face_size,
                         const std::vector<int>& left_out, Precision precision)
    : n_cell_(n_cell),
      face_size_(face_size),
      n_kept_on_face_(face_size - static_cast<int>(left_out.size())),
      face_starts_(starts_of(n_faces)),
      elimination_(precision, elimination_start(n_faces.size())),
      coupling_(precision, coupling_start(n_faces.size())) {
  const int most_faces = n_faces.empty() ? 0 : *std::max_element(n_faces.begin(), n_faces.end());
  for (int i = 0; i < most_faces * face_size; ++i)
    if (std::find(left_out.begin(), left_out.end(), i % face_size) == left_out.end())
      kept_.push_back(i);
  scratch_.resize(n_cell_ * most_faces * face_size);
}

void CellFactors::factorize(int batch, Simd* matrix) {
  const std::ptrdiff_t size = n_cell_ + n_face(batch);
  const View a{matrix, size};
  const View b{matrix + n_cell_, size};
  const View c{a.row(n_cell_), size};
  const View d{b.row(n_cell_), size};
  const View coupling{scratch_.data(), n_face(batch)};
  invert(matrix, static_cast<int>(n_cell_), size);
  multiply(a, b, n_cell_, n_cell_, n_face(batch),
           [&](auto i, auto j, const Simd& entry) { coupling.row(i)[j] = entry; });
  multiply(c, coupling, n_face(batch), n_cell_, n_face(batch),
           [&](auto i, auto j, const Simd& entry) { d.row(i)[j] -= entry; });
  coupling_.with_type([&](auto zero) {
    using Number = decltype(zero);
    Number* target = elimination_.data<Number>() + elimination_start(batch);
    for (std::ptrdiff_t i = 0; i < n_cell_ + n_kept(batch); ++i) {
      const Simd* row = i < n_cell_ ? a.row(i) : c.row(kept_[i - n_cell_]);
      for (std::ptrdiff_t j = 0; j < n_cell_; ++j, target += lanes)
        store(row[j], target);
    }
    target = coupling_.data<Number>() + coupling_start(batch);
    for (std::ptrdiff_t i = 0; i < n_cell_; ++i)
      for (std::ptrdiff_t j = 0, end = n_kept(batch); j < end; ++j, target += lanes)
        store(coupling.row(i)[kept_[j]], target);
  });
}

const Simd* CellFactors::eliminate(int batch, const Simd* r, Simd* s, Simd* cell) {
  elimination_.with_type([&](auto zero) {
    const auto* row = elimination_.data<decltype(zero)>() + elimination_start(batch);
    for (std::ptrdiff_t i = 0; i < n_cell_; ++i) {
      scratch_[i] = next_product(row, r, n_cell_);
      cell[i] -= scratch_[i];
    }
    for (std::ptrdiff_t i = 0; i < n_kept(batch); ++i)
      s[kept_[i]] -= next_product(row, scratch_.data(), n_cell_);
  });
  return scratch_.data();
}

void CellFactors::substitute(int batch, const Simd* faces, Simd* cell) {
  const std::ptrdiff_t size = n_kept(batch);
  if (size < n_face(batch)) {
    for (std::ptrdiff_t j = 0; j < size; ++j)
      scratch_[j] = faces[kept_[j]];
    faces = scratch_.data();
  }
  coupling_.with_type([&](auto zero) {
    const auto* row = coupling_.data<decltype(zero)>() + coupling_start(batch);
    for (std::ptrdiff_t i = 0; i < n_cell_; ++i)
      cell[i] += next_product(row, faces, size);
  });
}

void CellFactors::add_solution(int batch, const Simd* r, Simd* cell) const {
  elimination_.with_type([&](auto zero) {
    const auto* row = elimination_.data<decltype(zero)>() + elimination_start(batch);
    for (std::ptrdiff_t i = 0; i < n_cell_; ++i)
      cell[i] += next_product(row, r, n_cell_);
  });
}

double CellFactors::factorization_operations() const {
  return 2. *
         static_cast<double>(n_cell_ * (n_cell_ * n_cell_ + n_cell_ * n_face(0) + n_face(0) * n_face(0)));
}

}  // namespace atwood
