#pragma once

#include <type_traits>
#include <utility>

#include "atwood/base/large_vector.h"

namespace atwood {

/// Of stored factors. Applying them is bound by memory traffic, so single precision is twice as quick.
enum class Precision { single, full };

/// The matrices of thin cells cancel to the square of their aspect ratio, and single precision must keep
/// three digits beyond that.
inline Precision precision_for(double aspect_ratio) {
  return aspect_ratio < 50 ? Precision::single : Precision::full;
}

/// An array in the precision that a run chooses.
class StoredNumbers {
 public:
  StoredNumbers(Precision precision, std::size_t size)
      : precision_(precision),
        single_(precision == Precision::single ? size : 0),
        full_(precision == Precision::full ? size : 0) {}

  /// Calls `use` with a zero of the stored type.
  template <typename Use>
  void with_type(const Use& use) const {
    if (precision_ == Precision::single)
      use(0.F);
    else
      use(0.);
  }
  template <typename Number>
  const Number* data() const {
    if constexpr (std::is_same_v<Number, float>)
      return single_.data();
    else
      return full_.data();
  }
  template <typename Number>
  Number* data() {
    return const_cast<Number*>(std::as_const(*this).data<Number>());
  }
  std::size_t bytes() const { return single_.size() * sizeof(float) + full_.size() * sizeof(double); }

 private:
  Precision precision_;
  LargeVector<float> single_;
  LargeVector<double> full_;
};

}  // namespace atwood
