#pragma once

#include <vector>

#include "atwood/element/transform.h"

namespace atwood {

/// A table and its transpose: what the first does to a trial function, the second does for a test function.
struct Operator {
  Operator() = default;
  explicit Operator(const Matrix& matrix) : forward(matrix), adjoint(matrix.transposed()) {}

  Table forward;
  Table adjoint;
};

/// The tables for the polynomials of one degree.
struct Polynomials {
  Polynomials(const Quadrature& cell_quadrature, const Quadrature& face_quadrature, int degree);

  int degree;
  Transform cell;
  Transform face;
  Operator gradient;             ///< In reference coordinates; see Basis::gradient.
  std::vector<Operator> traces;  ///< For each face.
  Operator all_traces;           ///< Face after face: quicker than one at a time.
  /// From a hypercube's side to its first part. The other parts are mirror images of that.
  Operator first_part;
  std::vector<int> odd_axes;  ///< For each mode of a side, a bit for each axis along which it is odd.
};

/// A reference cell, as the tables that the scheme of degree k needs.
class Element {
 public:
  static constexpr int max_degree(int dimension) { return dimension == 2 ? 8 : 4; }

  static int velocity_degree_of(Shape shape, int k) { return shape.is_simplex ? k + 1 : k + 2; }

  Element(Shape shape, int k);
  /// One that lasts as long as the program, since a mesh that adapts asks for it again and again.
  static const Element& shared(Shape shape, int k);

  /// For any degree from k - 1 to velocity_degree.
  const Polynomials& polynomials(int of_degree) const { return polynomials_[of_degree - degree + 1]; }
  /// A rule for the user's expressions, which must be integrated more closely than the forms.
  Quadrature data_quadrature(Shape on) const;

  Shape shape;
  int degree;
  int velocity_degree;
  Quadrature cell_quadrature;
  Quadrature face_quadrature;
  Operator velocity;  ///< See VelocityBasis.
  Table pressure_recovery;

 private:
  std::vector<Polynomials> polynomials_;
};

}  // namespace atwood
