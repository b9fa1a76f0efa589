#pragma once

#include <array>
#include <vector>

#include "atwood/adapt/families.h"
#include "atwood/form/solution.h"

namespace atwood {

/// A state and its rate on their way from one mesh of a forest to the next. Children get their parent's
/// polynomials, and a parent gets its children's moments, so every integral is kept.
class CarriedStates {
 public:
  /// Takes all that it needs, so that the mesh may change. Collective.
  CarriedStates(const DiscreteSolution& solution, const State& state, const Families& families);

  /// The state, with its whole pressure, and the rate. Collective.
  std::array<State, 2> deliver(const Space& space);

 private:
  struct Label {
    Leaf leaf;
    std::array<int, 3> position;
    int split_sides;
  };
  /// A polynomial in a record.
  struct Component {
    int first, n_modes, stride;
  };

  /// Between a record and the state (0) or the rate (1).
  void pack(const Space& space, int batch, int which, const State& state, Simd* values) const;
  void unpack(const Space& space, int batch, int which, Simd* values, State& state) const;
  /// Sends each record to the ranks whose cells it overlaps, and orders them.
  void migrate(const Mesh& mesh);
  /// Writes the cell's polynomials. Returns the record of the same cell, if there is one.
  const double* assemble(const Mesh::Cell& cell, double* values, int& old_split_sides) const;
  void fill_pressure(const Space& space, const std::vector<Simd>& modes, State& state) const;

  const Families& families_;
  int n_velocity_, n_in_cell_, n_on_sides_, n_pressure_, n_fields_;
  /// For the state and the rate: the reference velocity and the fields. Then the pressure, the fields'
  /// integrals of both, and the sides of both.
  std::vector<Component> components_;
  int first_integral_ = 2 * n_in_cell_ + n_pressure_;
  int polynomials_size_ = first_integral_ + 2 * n_fields_;
  std::size_t record_size_ = polynomials_size_ + 2 * n_on_sides_;
  std::vector<Label> labels_;
  std::vector<double> records_;
  std::vector<std::size_t> order_;  ///< Of the records, by their leaves.
};

}  // namespace atwood
