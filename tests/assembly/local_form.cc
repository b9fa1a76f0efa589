// The weak form on one skewed cell, with nothing of Atwood's own mesh or kernels.

#include "atwood/assembly/local_form.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_face.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_generator.h>
#include <gtest/gtest.h>

#include <random>

namespace atwood::assembly {
namespace {

using Numbers = dealii::Vector<double>;

template <int dim>
class OneCell {
  using OnFace = std::conditional_t<dim == 2, dealii::FE_FaceQ<dim>, dealii::FE_FaceP<dim>>;

 public:
  explicit OneCell(unsigned k)
      : element_(make_element(k)),
        bases_(element_, plain_order(k)),
        values_(BaseElements<dim>(element_), n_form_points(static_cast<int>(k))) {
    std::array<Vector<dim>, dim> edges;
    for (int a = 0; a < dim; ++a)
      for (int b = 0; b < dim; ++b)
        edges[a][b] = a == b ? 1 + 0.5 * a : 0.1 * (a + 2 * b);
    dealii::GridGenerator::subdivided_parallelepiped<dim, dim>(triangulation_, {}, edges);
    values_.reinit(triangulation_.begin_active());
    for (LinkedFace& face : faces_) {
      face.trace_modes = dealii::IdentityMatrix(OnFace(k).n_dofs_per_face());
      face.pressure_modes = dealii::IdentityMatrix(OnFace(k + 1).n_dofs_per_face());
    }
    coefficients.degree = static_cast<int>(k);
    solution.reinit(element_.n_dofs_per_cell());
    rate = solution;
  }

  LocalBasis basis(Fields fields) const { return bases_.make(fields, triangulation_.begin_active(), faces_); }
  LocalProblem<dim> problem() const {
    return {bases_.numbering, bases_.space, values_, coefficients, given_, solution, rate};
  }

  Numbers random(const LocalBasis& basis) {
    Numbers factors(basis.size);
    for (double& factor : factors)
      factor = std::uniform_real_distribution<double>(-1, 1)(generator_);
    return factors;
  }

  static void add(double scale, const LocalBasis& basis, const Numbers& factors, Numbers& dofs) {
    for (const auto& [function, dof, weight] : basis.entries)
      dofs[dof] += scale * weight * factors[function];
  }

  /// In the cell and on its faces.
  void add_uniform(unsigned component, double value) {
    solution[bases_.numbering.in_cell(component, 0)] += value;
    // FE_FaceQ has values at points, and FE_FaceP modes.
    const unsigned n_shapes = dim == 2 ? bases_.numbering.n_on_face(component) : 1;
    for (unsigned f = 0; f < 2 * dim; ++f)
      for (unsigned shape = 0; shape < n_shapes; ++shape)
        solution[bases_.numbering.on_face(f, component, shape)] += value;
  }

  void set_boundary(unsigned f, FaceType type) {
    const unsigned n_points = values_.faces[f].geometry().n_quadrature_points;
    const Vector<dim> g = (type == FaceType::symmetry ? 0 : 0.7) * dealii::Point<dim>::unit_vector(0);
    given_.faces[f] = {
        type, std::vector<Vector<dim>>(n_points, g), std::vector<double>(n_points, 1.5), {1, 1, 0, {}}};
  }

  Coefficients<dim> coefficients;
  Numbers solution, rate;

 private:
  static dealii::FESystem<dim> make_element(unsigned k) {
    const dealii::FE_DGP<dim> velocity(k + 2), scalar(k);
    const OnFace trace(k), pressure(k + 1);
    return dealii::FESystem<dim>(std::vector<const dealii::FiniteElement<dim>*>{&velocity, &scalar, &scalar,
                                                                                &trace, &trace, &pressure},
                                 std::vector<unsigned>{dim, 1, 1, dim, 1, 1});
  }

  static BlockOrder plain_order(unsigned k) {
    BlockOrder order{std::vector<int>(OnFace(k).n_dofs_per_face()),
                     std::vector<int>(OnFace(k + 1).n_dofs_per_face())};
    int place = 0;
    for (int& first : order.velocity)
      first = std::exchange(place, place + dim);
    std::iota(order.pressure.begin(), order.pressure.end(), place);
    return order;
  }

  dealii::Triangulation<dim> triangulation_;
  dealii::FESystem<dim> element_;
  LocalBases<dim> bases_;
  CellValues<dim> values_;
  LinkedFaces<dim> faces_;
  GivenOnCell<dim> given_;
  std::mt19937 generator_;
};

template <typename Dimension>
class LocalForm : public testing::Test {};
using Dimensions = testing::Types<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;
TYPED_TEST_SUITE(LocalForm, Dimensions);

TYPED_TEST(LocalForm, VelocityIsInTheSpaceOfBrezziDouglasMarini) {
  constexpr int dim = TypeParam::value;
  for (unsigned k = 0; k < 3; ++k) {
    OneCell<dim> cell(k);
    const LocalBasis basis = cell.basis(cell_velocity);
    const unsigned n_polynomials = dealii::FE_DGP<dim>(k + 1).n_dofs_per_cell();
    EXPECT_EQ(basis.size, dim * n_polynomials + (dim == 2 ? 2 : 3 * (k + 2)));

    cell.add(1, basis, cell.random(basis), cell.solution);
    const LocalProblem<dim> local = cell.problem();
    std::vector<Vector<dim>> u(local.values.velocity.size());
    for (unsigned shape = 0; shape < u.size(); ++shape)
      for (unsigned c = 0; c < dim; ++c)
        u[shape][c] = cell.solution[local.numbering.in_cell(c, shape)];
    const auto expect_within = [](const Shapes<dim>& space, unsigned n_points, const auto& value_at) {
      const std::vector<double> projection = space.project(value_at);
      for (unsigned q = 0; q < n_points; ++q)
        EXPECT_NEAR(space.value(projection, q), value_at(q), 1e-11);
    };
    expect_within(local.values.scalar, local.values.geometry().n_quadrature_points,
                  [&](unsigned q) { return trace(local.values.velocity.gradient(u, q)); });
    for (const FaceValues<dim>& face : local.values.faces)
      expect_within(face.pressure, face.geometry().n_quadrature_points,
                    [&](unsigned q) { return face.velocity.value(u, q) * face.geometry().normal_vector(q); });
  }
}

TYPED_TEST(LocalForm, JacobianIsTheResidualsDerivative) {
  constexpr int dim = TypeParam::value;
  for (const bool projects : {true, false}) {
    OneCell<dim> cell(1);
    cell.coefficients.projects_advected_velocity = projects;
    cell.coefficients.viscosity = 0.001;
    cell.coefficients.gravity[1] = -1;
    cell.coefficients.density_stabilization = 1;
    cell.set_boundary(0, FaceType::velocity);
    cell.set_boundary(1, FaceType::traction);
    cell.set_boundary(2, FaceType::symmetry);
    const LocalBasis basis = cell.basis(flow_fields | density_fields);
    cell.add_uniform(LocalNumbering<dim>::density, 10);
    cell.add(1, basis, cell.random(basis), cell.solution);
    cell.add(1, basis, cell.random(basis), cell.rate);

    const Variation variation = Variation::in_stage(0.5);
    const Numbers direction = cell.random(basis);
    Numbers derivative(basis.size);
    linearize(cell.problem(), basis, basis, variation).jacobian.vmult(derivative, direction);
    const auto residual_after = [&](double move) {
      cell.add(move * variation.solution, basis, direction, cell.solution);
      cell.add(move * variation.rate, basis, direction, cell.rate);
      return local_residual(cell.problem(), basis);
    };
    constexpr double step = 1e-6;
    Numbers miss = residual_after(step);
    miss -= residual_after(-2 * step);
    miss.sadd(1 / (2 * step), -1, derivative);
    EXPECT_LT(miss.linfty_norm(), 1e-7 * derivative.linfty_norm());
  }
}

TYPED_TEST(LocalForm, UniformDensityStaysSoInAnyFlow) {
  constexpr int dim = TypeParam::value;
  OneCell<dim> cell(2);
  const LocalBasis flow = cell.basis(flow_fields);
  cell.add(1, flow, cell.random(flow), cell.solution);
  cell.add_uniform(LocalNumbering<dim>::density, 3);
  EXPECT_LT(local_residual(cell.problem(), cell.basis(density_fields)).linfty_norm(), 1e-12);
}

/// Tested with the velocity itself, the residual is the rate at which the cell loses kinetic energy.
TYPED_TEST(LocalForm, StableConvectionCreatesNoEnergy) {
  constexpr int dim = TypeParam::value;
  OneCell<dim> cell(1);
  const LocalBasis velocity = cell.basis(cell_velocity | face_flow), density = cell.basis(density_fields);
  const unsigned n_velocities = dim * cell.problem().numbering.n_on_face(0);
  const unsigned block_size = (velocity.size - velocity.n_in_cell) / (2 * dim);
  for (int trial = 0; trial < 20; ++trial) {
    Numbers u = cell.random(velocity);
    for (unsigned i = velocity.n_in_cell; i < velocity.size; ++i)
      u[i] = (i - velocity.n_in_cell) % block_size < n_velocities ? u[i] : 0;
    cell.solution = 0;
    cell.add(1, velocity, u, cell.solution);
    cell.add(1, density, cell.random(density), cell.solution);
    cell.add_uniform(LocalNumbering<dim>::density, 10);
    EXPECT_GT(local_residual(cell.problem(), velocity) * u, 0);
  }
}

}  // namespace
}  // namespace atwood::assembly
