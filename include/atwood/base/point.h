#pragma once

#include <array>
#include <cmath>
#include <string>

namespace atwood {

/// A position or direction. In 2D the last component is zero.
struct Point : std::array<double, 3> {
  constexpr Point(double x = 0, double y = 0, double z = 0) : std::array<double, 3>{x, y, z} {}
};

inline Point operator+(const Point& a, const Point& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

inline Point operator-(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Point operator*(double factor, const Point& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double norm(const Point& a) {
  return std::sqrt(dot(a, a));
}

/// "(x, y)" or "(x, y, z)", for messages.
std::string to_string(const Point& point, int dimension);

}  // namespace atwood
