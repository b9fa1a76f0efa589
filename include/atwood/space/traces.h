#pragma once

#include "atwood/element/element.h"
#include "atwood/space/batch.h"

// From the modes of a batch's cells to those on their faces, and the adjoints. Entry is a Simd or a Tuple of
// them. Only batches with split sides leave the element's own tables.

namespace atwood {

template <typename Entry>
struct SplitSides {
  /// In place, from modes on each side to those on each face.
  static void spread(const Batch& batch, const Polynomials& polynomials, Entry* modes);
  /// The adjoint.
  static void collect(const Batch& batch, const Polynomials& polynomials, Entry* modes);
  static void take_trace(const Batch::Part& part, const Polynomials& polynomials, const Entry* modes,
                         Entry* trace);
  static void test_trace(const Batch::Part& part, const Polynomials& polynomials, const Entry* by_trace,
                         Entry* by_modes);
};

template <typename Entry>
void take_trace(const Batch& batch, const Polynomials& polynomials, int face, const Entry* modes,
                Entry* trace) {
  if (const Batch::Part* part = batch.faces[face].part.get())
    SplitSides<Entry>::take_trace(*part, polynomials, modes, trace);
  else
    polynomials.traces[face].forward.apply(modes, trace);
}

/// Adds what multiplies a test function's trace to what multiplies its modes.
template <typename Entry>
void test_trace(const Batch& batch, const Polynomials& polynomials, int face, const Entry* by_trace,
                Entry* by_modes) {
  if (const Batch::Part* part = batch.faces[face].part.get())
    SplitSides<Entry>::test_trace(*part, polynomials, by_trace, by_modes);
  else
    polynomials.traces[face].adjoint.add(by_trace, by_modes);
}

/// Face after face.
template <typename Entry>
void take_traces(const Batch& batch, const Polynomials& polynomials, const Entry* modes, Entry* traces) {
  polynomials.all_traces.forward.apply(modes, traces);
  if (batch.has_split_sides())
    SplitSides<Entry>::spread(batch, polynomials, traces);
}

/// Spoils `by_traces`.
template <typename Entry>
void test_traces(const Batch& batch, const Polynomials& polynomials, Entry* by_traces, Entry* by_modes) {
  if (batch.has_split_sides())
    SplitSides<Entry>::collect(batch, polynomials, by_traces);
  polynomials.all_traces.adjoint.add(by_traces, by_modes);
}

}  // namespace atwood
