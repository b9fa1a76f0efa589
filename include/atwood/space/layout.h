#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>
#include <string>
#include <vector>

#include "atwood/element/element.h"

namespace atwood {

/// The unknowns, and their equations, that a linear system is about.
enum class Unknowns { flow, transport, all, density = transport };

/// The same more finely: the flow or not, and some adjacent transported fields.
struct Selection {
  Selection(Unknowns unknowns)
      : has_flow(unknowns != Unknowns::transport),
        end_field(unknowns == Unknowns::flow ? 0 : std::numeric_limits<int>::max()) {}
  Selection(bool with_flow, int first, int end) : has_flow(with_flow), first_field(first), end_field(end) {}

  bool has_fields() const { return first_field < end_field; }
  bool has(int field) const { return first_field <= field && field < end_field; }

  bool has_flow;
  int first_field = 0;
  int end_field;
};

/// Where each unknown sits.
///
/// A cell holds its velocity, then its transported fields, of which the density is the first. A face holds
/// its velocity and pressure by rising degree, so that the coarse levels of p-multigrid are leading parts,
/// then its transported fields. The local vector of a cell is its own block followed by those of its faces.
struct Layout {
  struct Range {
    int first;
    int size;
  };

  explicit Layout(const Element& element, std::vector<std::string> transported = {"density"},
                  int most_faces = 0);

  int n_transported() const { return static_cast<int>(field_names.size()); }
  Range cell_field(int field) const {
    assert(0 <= field && field < n_transported());
    return {cell_density.first + field * cell_density.size, cell_density.size};
  }
  Range face_field(int field) const {
    assert(0 <= field && field < n_transported());
    return {face_density.first + field * face_density.size, face_density.size};
  }

  Range in_cell(Unknowns unknowns) const;
  Range in_face(Unknowns unknowns) const;
  /// That of the flow, then that of the fields. Either may be empty.
  using Ranges = std::array<Range, 2>;
  Ranges cell_ranges(const Selection& selection) const {
    return {Range{0, selection.has_flow ? cell_velocity.size : 0}, of_fields(selection, cell_density)};
  }
  Ranges face_ranges(const Selection& selection) const {
    return {Range{0, selection.has_flow ? face_density.first : 0}, of_fields(selection, face_density)};
  }
  int end_field(const Selection& selection) const { return std::min(selection.end_field, n_transported()); }
  /// The size of the leading part of a face that the scheme of degree k has.
  int face_flow_size(int k) const;

  int face_start(int face) const { return cell_size + face * face_size; }
  int local_size() const { return face_start(most_faces); }

  std::vector<std::string> field_names;  ///< Of the transported ones.
  int dimension;
  int n_faces;     ///< Of a cell without split sides.
  int most_faces;  ///< Of any of this rank.
  Range cell_velocity;
  Range cell_density;
  Range face_density;
  std::vector<int> face_velocity;  ///< For each mode, the first of its `dimension` adjacent components.
  std::vector<int> face_pressure;  ///< For each mode.
  int cell_size;
  int face_size;

 private:
  Range of_fields(const Selection& selection, Range density) const {
    return {density.first + selection.first_field * density.size,
            (end_field(selection) - selection.first_field) * density.size};
  }
};

}  // namespace atwood
