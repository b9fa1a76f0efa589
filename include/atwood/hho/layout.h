#pragma once

#include <cassert>
#include <string>
#include <vector>

#include "atwood/element/element.h"

namespace atwood {

/// The unknowns, and their equations, that a linear system is about.
enum class Unknowns { flow, transport, all, density = transport };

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

  explicit Layout(const Element& element, std::vector<std::string> transported = {"density"});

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
  /// The size of the leading part of a face that the scheme of degree k has.
  int face_flow_size(int k) const;

  int face_start(int face) const { return cell_size + face * face_size; }
  int local_size() const { return face_start(n_faces); }

  std::vector<std::string> field_names;  ///< Of the transported ones.
  int dimension;
  int n_faces;
  Range cell_velocity;
  Range cell_density;
  Range face_density;
  std::vector<int> face_velocity;  ///< For each mode, the first of its `dimension` adjacent components.
  std::vector<int> face_pressure;  ///< For each mode.
  int cell_size;
  int face_size;
};

}  // namespace atwood
