#pragma once

#include <algorithm>
#include <cmath>

inline bool any_of(bool lane) {
  return lane;
}

/// A number of one lane that counts its useful additions, multiplications and divisions. With random data an
/// operand is zero only where a table is filled up, a sum begins or a term is switched off, and those do not
/// count.
class CountingNumber {
 public:
  static inline double operations = 0;

  CountingNumber() = default;
  CountingNumber(double value) : value_(value) {}

  static constexpr int size() { return 1; }
  double& operator[](int /*lane*/) { return value_; }
  template <typename Number, typename Flags>
  void copy_to(Number* target, Flags /*flags*/) const {
    *target = value_;
  }

  friend CountingNumber operator+(CountingNumber a, CountingNumber b) {
    return count(a, b, a.value_ + b.value_);
  }
  friend CountingNumber operator-(CountingNumber a, CountingNumber b) {
    return count(a, b, a.value_ - b.value_);
  }
  friend CountingNumber operator*(CountingNumber a, CountingNumber b) {
    return count(a, b, a.value_ * b.value_);
  }
  friend CountingNumber operator/(CountingNumber a, CountingNumber b) {
    return count(a, b, a.value_ / b.value_);
  }
  CountingNumber operator-() const { return -value_; }
  CountingNumber& operator+=(CountingNumber other) { return *this = *this + other; }
  CountingNumber& operator-=(CountingNumber other) { return *this = *this - other; }
  CountingNumber& operator*=(CountingNumber other) { return *this = *this * other; }
  CountingNumber& operator/=(CountingNumber other) { return *this = *this / other; }

  friend bool operator<(CountingNumber a, CountingNumber b) { return a.value_ < b.value_; }
  friend bool operator>(CountingNumber a, CountingNumber b) { return a.value_ > b.value_; }
  friend CountingNumber min(CountingNumber a, CountingNumber b) { return std::min(a.value_, b.value_); }
  friend CountingNumber abs(CountingNumber a) { return std::abs(a.value_); }
  friend CountingNumber sqrt(CountingNumber a) { return std::sqrt(a.value_); }
  friend CountingNumber log(CountingNumber a) { return std::log(a.value_); }
  friend CountingNumber exp(CountingNumber a) { return std::exp(a.value_); }
  friend CountingNumber& where(bool condition, CountingNumber& target) {
    static CountingNumber ignored;
    return condition ? target : ignored;
  }

 private:
  static double count(CountingNumber a, CountingNumber b, double result) {
    operations += a.value_ != 0 && b.value_ != 0 ? 1 : 0;
    return result;
  }

  double value_ = 0;
};
