#pragma once

#include "atwood/data/initial_state.h"
#include "atwood/model/scheme_settings.h"
#include "atwood/space/field_sampler.h"

#include "sample_space.h"

namespace atwood {
/// A problem with its initial state, by default at rest in a closed unit box. Its ranges are those of that
/// state, without bounds, and its scales are one.
struct SampleModel : SampleMesh {
  SampleModel(const Overrides& overrides, int degree)
      : SampleMesh(Overrides{"boundary conditions/default/type=no slip"} + overrides, degree),
        space(mesh, degree, problem.transported_names(), problem.boundary_types()) {}

  void set_face_pressure(const std::string& expression) {
    const Expression pressure = Expression::from_text(expression);
    const Element& element = space.element();
    const Quadrature& quadrature = element.face_quadrature;
    const Matrix basis = Basis(element.shape.face(), element.degree + 1).values(quadrature.points);
    for (const Mesh::Cell& cell : mesh.cells())
      for (int f = 0; f < element.shape.n_faces(); ++f)
        for (int m = 0; m < basis.n_columns(); ++m) {
          double& mode = state.face(cell.faces[f])[space.layout().face_pressure[m]] = 0;
          for (int q = 0; q < quadrature.size(); ++q)
            mode += quadrature.weights[q] * basis(q, m) *
                    pressure.scalar({cell.map.face(f)(quadrature.points[q])});
        }
  }

  Problem problem =
      make_problem(ProblemSettings(parameters.root()), mesh.boundary_names(), mesh.boundary_numbers());
  SchemeSettings scheme{parameters.root()};
  Space space;
  State state = project_initial_conditions(space, problem);
  State zero = space.make_state();
  Ranges ranges = sample_ranges();
  Model model{make_options(scheme, problem.fluid, traits()), ranges};

 private:
  Ranges sample_ranges() const {
    Ranges result{{}, {}};
    FieldSampler sampler(space.element(), true);
    for (int field = 0; field < space.layout().n_transported(); ++field) {
      Interval range{HUGE_VAL, -HUGE_VAL};
      for (int b = 0; b < space.n_batches(); ++b) {
        const auto [lowest, highest] = sampler.range(state.cells(b) + space.layout().cell_field(field).first);
        range = {std::min(range[0], hmin(lowest)), std::max(range[1], hmax(highest))};
      }
      result.of_data.push_back({Communicator().min(range[0]), Communicator().max(range[1])});
      result.bounds.push_back({-HUGE_VAL, HUGE_VAL});
    }
    result.is_tempered = scheme.inertia == SchemeSettings::Inertia::tempered;
    if (result.is_tempered)
      result.lowest_density = result.of_data[0][0] / 2;
    return result;
  }

  std::vector<FieldTraits> traits() const {
    std::vector<FieldTraits> result;
    for (const TransportedField& field : problem.transported())
      result.push_back({!field.diffusivity.is_zero(), !field.source.is_zero(), false, field.is_derived,
                        field.is_open_ended()});
    return result;
  }
};
}  // namespace atwood
