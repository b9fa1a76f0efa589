#include "atwood/condense/face_density.h"

#include "atwood/base/lanes.h"
#include "atwood/base/timers.h"

namespace atwood {

FaceDensity::FaceDensity(Equations& equations, const Selection& fields)
    : equations_(equations),
      space_(equations.space()),
      fields_(false, fields.first_field, space_.layout().end_field(fields)),
      transform_(space_.element().polynomials(space_.element().degree).face),
      n_modes_(transform_.n_modes()),
      n_points_(space_.element().face_quadrature.size()),
      terms_per_face_(2 * n_points_ * (fields_.end_field - fields_.first_field)),
      mass_matrix_(space_.element()),
      terms_(space_.mesh().faces().size() * terms_per_face_),
      gather_(space_, equations.model()),
      local_terms_(terms_per_face_ * space_.layout().most_faces),
      correction_(n_modes_) {
  const std::vector<FieldTraits>& traits = equations.model().options.fields;
  if (std::any_of(traits.begin(), traits.end(), [](const FieldTraits& field) { return field.diffuses; }))
    slopes_ = noted_slopes_ = weights_ = std::vector<double>(space_.mesh().faces().size() * traits.size(), 1);
}

void FaceDensity::note_jacobian(const Selection& fields) {
  for (std::size_t i = 0; i < slopes_.size(); ++i)
    if (fields.has(static_cast<int>(i % space_.layout().n_transported()))) {
      noted_slopes_[i] = slopes_[i];
      weights_[i] = 1;
    }
}

void FaceDensity::solve(State& state, const Rate& rate, const Data& data) {
  const Timer timer(Task::residual);
  const int size = terms_per_face_;
  std::fill(terms_.begin(), terms_.end(), 0.);
  for (int b = 0; b < space_.n_batches(); ++b) {
    equations_.weak_form().face_mass_terms(fields_, gather_(b, fields_, state, rate, data), rate.shift,
                                           local_terms_.data());
    Space::add_to_faces(space_.batch(b), local_terms_.data(), size, size, terms_.data(), size);
  }
  space_.mesh().sum_shared(terms_.data(), size, size);
  for (int first = 0; first < static_cast<int>(space_.mesh().faces().size()); first += lanes)
    for (int field = fields_.first_field; field < fields_.end_field; ++field)
      solve_group(field, first, state);
}

void FaceDensity::solve_group(int field, int first_face, State& state) {
  const int n_faces = std::min(lanes, static_cast<int>(space_.mesh().faces().size()) - first_face);
  std::array<const double*, lanes> terms;
  std::array<double*, lanes> densities;
  for (int lane = 0; lane < lanes; ++lane) {
    const int face = first_face + std::min(lane, n_faces - 1);
    terms[lane] = &terms_[static_cast<std::size_t>(face) * terms_per_face_ +
                          2 * n_points_ * (field - fields_.first_field)];
    densities[lane] = state.face(face) + space_.layout().face_field(field).first;
  }
  blocks_to_lanes(terms, 2 * n_points_, local_terms_.data());
  transform_.project(local_terms_.data(), correction_.data());
  mass_matrix_.assemble(&local_terms_[n_points_]);
  // An update that overshoots by this much still gains.
  constexpr double most_overshoot = 1.5;
  for (int lane = 0; equations_.model().traits(field).diffuses && lane < n_faces; ++lane) {
    const std::size_t i = (first_face + lane) * space_.layout().field_names.size() + field;
    slopes_[i] = mass_matrix_.mean_weight()[lane];
    weights_[i] = std::min(1., most_overshoot * noted_slopes_[i] / slopes_[i]);
  }
  mass_matrix_.factorize();
  mass_matrix_.solve(correction_.data());
  for (Simd& entry : correction_)
    entry = -entry;
  add_lanes_to_blocks(correction_.data(), n_modes_, densities, n_faces);
}

}  // namespace atwood
