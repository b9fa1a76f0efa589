#include "atwood/space/traces.h"

namespace atwood {
namespace {

/// The most on a face: the velocity's, in 3D.
constexpr int most_modes = (Element::max_degree(3) + 3) * (Element::max_degree(3) + 4) / 2;

/// Applies the table of the first part, or its adjoint, in the lanes that have any part. In place.
template <typename Entry>
void on_parts(const Batch::Part& part, const Polynomials& polynomials, const Table& table, Entry* modes) {
  std::array<Entry, most_modes> mirrored, result;
  const int n_modes = polynomials.face.n_modes();
  mirrored[0] = part.is_part * modes[0];
  for (int m = 1; m < n_modes; ++m)
    mirrored[m] = part.is_part * part.signs[polynomials.odd_axes[m]] * modes[m];
  table.apply(mirrored.data(), result.data());
  for (int m = 0; m < n_modes; ++m)
    modes[m] = (1 - part.is_part) * modes[m] + part.signs[polynomials.odd_axes[m]] * result[m];
}

template <typename Entry>
[[gnu::always_inline]] inline void add_masked(const Simd& mask, const Entry* source, int count,
                                              Entry* target) {
  for (int m = 0; m < count; ++m)
    target[m] += mask * source[m];
}

}  // namespace

template <typename Entry>
[[gnu::flatten]] void SplitSides<Entry>::spread(const Batch& batch, const Polynomials& polynomials,
                                                Entry* modes) {
  const int n_modes = polynomials.face.n_modes();
  for (int f = batch.n_faces() - 1; f >= 0; --f) {
    const Batch::Part* part = batch.faces[f].part.get();
    if (f >= batch.n_sides) {
      std::fill_n(modes + f * n_modes, n_modes, Entry{});
      for (const auto& [side, mask] : batch.faces[f].part->sides)
        add_masked(mask, modes + side * n_modes, n_modes, modes + f * n_modes);
    }
    if (part != nullptr)
      on_parts(*part, polynomials, polynomials.first_part.forward, modes + f * n_modes);
  }
}

template <typename Entry>
[[gnu::flatten]] void SplitSides<Entry>::collect(const Batch& batch, const Polynomials& polynomials,
                                                 Entry* modes) {
  const int n_modes = polynomials.face.n_modes();
  for (int f = 0; f < batch.n_faces(); ++f) {
    if (const Batch::Part* part = batch.faces[f].part.get())
      on_parts(*part, polynomials, polynomials.first_part.adjoint, modes + f * n_modes);
    if (f >= batch.n_sides)
      for (const auto& [side, mask] : batch.faces[f].part->sides)
        add_masked(mask, modes + f * n_modes, n_modes, modes + side * n_modes);
  }
}

template <typename Entry>
[[gnu::flatten]] void SplitSides<Entry>::take_trace(const Batch::Part& part, const Polynomials& polynomials,
                                                    const Entry* modes, Entry* trace) {
  std::array<Entry, most_modes> on_side;
  std::fill_n(trace, polynomials.face.n_modes(), Entry{});
  for (const auto& [side, mask] : part.sides) {
    polynomials.traces[side].forward.apply(modes, on_side.data());
    add_masked(mask, on_side.data(), polynomials.face.n_modes(), trace);
  }
  on_parts(part, polynomials, polynomials.first_part.forward, trace);
}

template <typename Entry>
[[gnu::flatten]] void SplitSides<Entry>::test_trace(const Batch::Part& part, const Polynomials& polynomials,
                                                    const Entry* by_trace, Entry* by_modes) {
  std::array<Entry, most_modes> by_side, masked;
  std::copy_n(by_trace, polynomials.face.n_modes(), by_side.begin());
  on_parts(part, polynomials, polynomials.first_part.adjoint, by_side.data());
  for (const auto& [side, mask] : part.sides) {
    for (int m = 0; m < polynomials.face.n_modes(); ++m)
      masked[m] = mask * by_side[m];
    polynomials.traces[side].adjoint.add(masked.data(), by_modes);
  }
}

template struct SplitSides<Simd>;
template struct SplitSides<Tuple<Simd, 2>>;
template struct SplitSides<Tuple<Simd, 3>>;

}  // namespace atwood
