#pragma once

#include "atwood/element/element.h"
#include "atwood/hho/cell_batch.h"

// From the modes of a batch's cells to those on their faces, and the adjoints. Entry is a Simd or a Tuple of
// them. Only batches with split sides leave the element's own tables.

namespace atwood {

template <typename Entry>
struct SplitSides {
  /// In place, from modes on each side to those on each face.
  static void spread(const CellBatch& batch, const Polynomials& space, Entry* modes);
  /// The adjoint.
  static void collect(const CellBatch& batch, const Polynomials& space, Entry* modes);
  static void take_trace(const CellBatch::Part& part, const Polynomials& space, const Entry* modes,
                         Entry* trace);
  static void test_trace(const CellBatch::Part& part, const Polynomials& space, const Entry* by_trace,
                         Entry* by_modes);
};

template <typename Entry>
void take_trace(const CellBatch& batch, const Polynomials& space, int face, const Entry* modes,
                Entry* trace) {
  if (const CellBatch::Part* part = batch.faces[face].part.get())
    SplitSides<Entry>::take_trace(*part, space, modes, trace);
  else
    space.traces[face].forward.apply(modes, trace);
}

/// Adds what multiplies a test function's trace to what multiplies its modes.
template <typename Entry>
void test_trace(const CellBatch& batch, const Polynomials& space, int face, const Entry* by_trace,
                Entry* by_modes) {
  if (const CellBatch::Part* part = batch.faces[face].part.get())
    SplitSides<Entry>::test_trace(*part, space, by_trace, by_modes);
  else
    space.traces[face].adjoint.add(by_trace, by_modes);
}

/// Face after face.
template <typename Entry>
void take_traces(const CellBatch& batch, const Polynomials& space, const Entry* modes, Entry* traces) {
  space.all_traces.forward.apply(modes, traces);
  if (batch.has_split_sides())
    SplitSides<Entry>::spread(batch, space, traces);
}

/// Spoils `by_traces`.
template <typename Entry>
void test_traces(const CellBatch& batch, const Polynomials& space, Entry* by_traces, Entry* by_modes) {
  if (batch.has_split_sides())
    SplitSides<Entry>::collect(batch, space, by_traces);
  space.all_traces.adjoint.add(by_traces, by_modes);
}

}  // namespace atwood
