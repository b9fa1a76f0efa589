#pragma once

#include <array>
#include <vector>

#include "atwood/base/dense.h"
#include "atwood/base/simd.h"

namespace atwood {

/// A fixed matrix of the reference cell, laid out to multiply the SIMD numbers of a batch of cells.
///
/// Rows with nearly the same pattern form a dense group whose sums stay in registers. So one kernel serves
/// dense tables, sparse ones and the factors of a sum factorisation.
class Table {
 public:
  Table() = default;
  explicit Table(const Matrix& matrix);

  int n_rows() const { return n_rows_; }

  /// output = table * input. An entry is a Simd or a Tuple. An array of Tuple<Entry, n> may stand for n times
  /// as many entries on either side.
  template <typename Input, typename Output>
  void apply(const Input* input, Output* output) const {
    multiply<width<Input, Output>, false>(flat(input), flat(output));
  }

  /// output += table * input.
  template <typename Input, typename Output>
  void add(const Input* input, Output* output) const {
    multiply<width<Input, Output>, true>(flat(input), flat(output));
  }

 private:
  struct Group {
    int n_rows;
    int n_columns;
  };

  template <typename Input, typename Output>
  static constexpr int width = std::min(sizeof(Input), sizeof(Output)) / sizeof(Simd);
  template <typename Entry>
  static const Simd* flat(const Entry* entries) {
    return reinterpret_cast<const Simd*>(entries);
  }
  template <typename Entry>
  static Simd* flat(Entry* entries) {
    return reinterpret_cast<Simd*>(entries);
  }

  template <int entry_width, bool adds>
  void multiply(const Simd* input, Simd* output) const;

  int n_rows_ = 0;
  std::vector<Group> groups_;
  std::vector<int> indices_;    ///< For each group its rows, then its columns.
  std::vector<double> values_;  ///< For each group, by columns.
};

}  // namespace atwood
