#pragma once

#include <array>

#include "atwood/data/linearization.h"
#include "atwood/model/model.h"

namespace atwood {
struct Scales : FlowScales {
  double of_transported(int field) const { return field == 0 ? density : tracers.at(field - 1); }

  std::vector<double> tracers = {};
};

/// A program's copy of the Model. The solver never reads it.
struct Formulation : Options {
  struct Field : FieldTraits {
    double least_diffusivity = 0;           ///< Of the cells' largest.
    std::vector<double> source_gains = {};  ///< The solver keeps these to itself, so it is empty.
    Interval bounds = Ranges().bounds[0];   ///< Of all that a user sees of it.
  };

  Formulation() = default;
  explicit Formulation(const Options& options);
  Formulation(const Model& model, const Data& data, const Point& with_driving_force);

  bool has_strong_contrast() const { return has_strong_contrast_; }
  const Interval& range(int field) const { return field == 0 ? density_range : tracer_ranges.at(field - 1); }

  std::vector<Field> fields = std::vector<Field>(1);
  bool is_tempered = false;
  double lowest_density = Ranges().lowest_density;
  Interval density_range = Ranges().of_data[0];
  std::vector<Interval> tracer_ranges;
  AmbientPressure ambient;
  Scales scales;
  std::vector<double> force_gains;  ///< Empty, as the source's.
  Point driving_force;

 private:
  bool has_strong_contrast_ = false;
};
}  // namespace atwood
