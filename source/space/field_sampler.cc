#include "atwood/space/field_sampler.h"

#include <algorithm>

#include "atwood/base/affine_map.h"
#include "atwood/element/lattice.h"

namespace atwood {

FieldSampler::FieldSampler(const Element& element, bool includes_drawn_points)
    : polynomials_(element.polynomials(element.degree)),
      n_cell_points_(element.cell_quadrature.size()),
      n_face_points_(element.face_quadrature.size()),
      trace_(polynomials_.face.n_modes()) {
  points_ = element.cell_quadrature.points;
  for (int f = 0; f < element.shape.n_faces(); ++f)
    std::transform(element.face_quadrature.points.begin(), element.face_quadrature.points.end(),
                   std::back_inserter(points_), AffineMap::identity(element.shape).face(f));
  if (includes_drawn_points) {
    const std::vector<Point> drawn = lattice(element.shape, drawing_intervals(element.degree));
    drawn_points_ = Table(Basis(element.shape, element.degree).values(drawn));
    points_.insert(points_.end(), drawn.begin(), drawn.end());
  }
  values_.resize(points_.size());
}

std::array<Simd, 2> FieldSampler::range(const Simd* modes) {
  polynomials_.cell.evaluate(modes, values_.data());
  Simd* next = &values_[n_cell_points_];
  for (const Operator& trace : polynomials_.traces) {
    trace.forward.apply(modes, trace_.data());
    polynomials_.face.evaluate(trace_.data(), next);
    next += n_face_points_;
  }
  drawn_points_.apply(modes, next);

  std::array<Simd, 2> range{modes[0], modes[0]};
  for (const Simd& value : values_) {
    where(value < range[0], range[0]) = value;
    where(value > range[1], range[1]) = value;
  }
  return range;
}

}  // namespace atwood
