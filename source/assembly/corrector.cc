// One iteration on a stage: the state goes to the DoFHandler, the Assembler corrects it, and it comes back.

#include "atwood/assembly/corrector.h"

#include <deal.II/dofs/dof_tools.h>

#include "atwood/assembly/coverage.h"
#include "atwood/assembly/translation.h"
#include "atwood/assembly/user_data.h"
#include "atwood/implicit/free_drift.h"
#include "atwood/implicit/linear_methods.h"
#include "atwood/implicit/tuning.h"

namespace atwood::assembly {
namespace {

std::vector<int> traction_blocks(const Mesh& mesh, const Problem& problem) {
  std::vector<int> blocks;
  for (int face = 0; face < static_cast<int>(mesh.faces().size()); ++face)
    if (const int boundary = mesh.faces()[face].boundary;
        boundary != Mesh::interior && problem.boundaries[boundary].type == BoundaryType::traction)
      blocks.push_back(face);
  return blocks;
}

template <int dim>
class DealiiCorrector final : public Corrector {
 public:
  DealiiCorrector(Equations& equations, const SolverSettings& settings, const TransportedField& density)
      : Corrector(equations),
        space_(equations.space()),
        model_(equations.model()),
        settings_(settings),
        translation_(space_),
        assembler_(space_.mesh(), translation_.dof_handler(), translation_.links(),
                   translation_.block_order()),
        user_data_(equations.problem(), density, model_.ambient),
        drift_(equations),
        moving_(model_.traits(0).is_solved_for() ? density_fields : 0),
        coupled_(settings.nonlinear == SolverSettings::Nonlinear::newton ? moving_ : 0),
        flow_(flow_fields | coupled_, space_.mesh(), assembler_.block_size(flow_fields | coupled_),
              traction_blocks(space_.mesh(), equations.problem())) {
    if (moving_ != coupled_)
      transport_.emplace(density_fields, space_.mesh(), assembler_.block_size(density_fields));
    const dealii::DoFHandler<dim>& handler = translation_.dof_handler();
    const dealii::FEValuesExtractors::Scalar pressure(LocalNumbering<dim>::pressure);
    for (const auto dof : dealii::DoFTools::extract_dofs(handler, handler.get_fe().component_mask(pressure)))
      cell_pressure_dofs_.push_back(dof);
    forget_cell_pressures();
  }

  Fgmres::Result apply(EvaluatedStage& stage, State& state, bool renews_jacobians,
                       double reduction) override {
    if (renews_jacobians)
      forget_cell_pressures();
    load(stage, state);
    solve_face_densities(stage);
    bool has_converged = true;
    if (transport_) {
      if (renews_jacobians)
        renew(*transport_, stage, state);
      has_converged = assembler_.correct(*transport_, reduction).converged;
    }
    if (renews_jacobians)
      renew(flow_, stage, state);
    const Fgmres::Result flow = finish_with_flow(stage, moving_, reduction, state);
    return {flow.iterations, flow.converged && has_converged};
  }

  void renew(EvaluatedStage& stage, State& state) override {
    forget_cell_pressures();
    load(stage, state);
    solve_face_densities(stage);
    if (transport_)
      renew(*transport_, stage, state);
    renew(flow_, stage, state);
    translation_.to_state(assembler_.solution(), moving_ & face_density, state);
  }

  Fgmres::Result correct_flow(EvaluatedStage& stage, State& state, double reduction) override {
    load(stage, state);
    return finish_with_flow(stage, coupled_, reduction, state);
  }

  void restore_continuity(const EvaluatedStage& /*stage*/, State& /*state*/) override {
    throw std::logic_error("the deal.II assembly has a fixed mesh");
  }

  void find_rates(const Data& data, double /*step*/, State& state, State& rate) override {
    if (moving_ == 0)
      return;
    load(data, state, Rate::given(rate));
    // The density on a face has a rate only through the stabilisation.
    if (model_.options.density_stabilization == 0) {
      assembler_.solve_face_densities(Variation::of_solution());
      assembler_.fit_in_cells(cell_density, cell_density, Variation::of_rate());
      translation_.to_state(assembler_.solution(), face_density, state);
      translation_.to_state(assembler_.rate(), cell_density, rate);
      return;
    }
    constexpr double reduction = 1e-12;
    CondensedJacobian mass(density_fields, space_.mesh(), assembler_.block_size(density_fields));
    assembler_.assemble(mass, Variation::of_rate());
    mass.faces.prepare({});
    assembler_.correct(mass, reduction);
    translation_.to_state(assembler_.rate(), density_fields, rate);
  }

  DiscreteSolution::CellPressures cell_pressures() override {
    return [this](const DiscreteSolution& solution, Simd* modes) {
      load(solution.data, solution.solved, solution.rate);
      assembler_.fit_in_cells(cell_velocity, cell_pressure, Variation::of_solution());
      for (int b = 0; b < space_.n_batches(); ++b, modes += space_.layout().cell_density.size)
        translation_.read_cells(assembler_.solution(), b, LocalNumbering<dim>::pressure,
                                [&](int m) -> Simd& { return modes[m]; });
    };
  }

  bool has_fallen_back() const override { return flow_.faces.has_fallen_back(); }

 private:
  /// New Jacobians follow a failure or a very different step, whose pressure is a worse guess than none.
  void forget_cell_pressures() { cell_pressures_.assign(cell_pressure_dofs_.size(), 0); }

  void load(EvaluatedStage& stage, const State& state) {
    stage.update(Unknowns::flow, state);
    load(stage.data(), state, stage.rate());
  }

  /// Of the kernels' data, only the time and the drags are read.
  void load(const Data& data, const State& state, const Rate& rate) {
    refuse_uncovered(model_, settings_.assembly_origin);
    Coefficients<dim>& given = assembler_.coefficients;
    if (assembler_.given.empty() || given.time != data.time())
      assembler_.given = user_data_.evaluate(translation_.dof_handler(), translation_.links(), data.time());
    given.degree = space_.element().degree;
    given.time = data.time();
    given.viscosity = equations().problem().fluid.viscosity.scalar({});
    given.gravity = to_tensor<dim>(model_.options.gravity);
    given.ambient_gradient = to_tensor<dim>(model_.ambient.gradient);
    given.projects_advected_velocity = model_.options.projects_advected_velocity;
    given.density_stabilization = model_.options.density_stabilization;
    given.lowest_density = model_.ranges.lowest_density;
    given.velocity_scale = model_.scales.velocity;
    given.density_scale = model_.scales.density;
    load_drags(data);

    State rates = *rate.stored;
    if (rate.shift != 0) {
      rates.assign({{1, &state}, {-1, &rates}});
      rates.assign({{rate.shift, &rates}});
    }
    DofVector solution = translation_.to_vector(state);
    solution.set(cell_pressure_dofs_, cell_pressures_);
    solution.compress(dealii::VectorOperation::insert);
    assembler_.set_unknowns(solution, translation_.to_vector(rates));
  }

  void load_drags(const Data& data) {
    for (int cell = 0; cell < static_cast<int>(space_.mesh().cells().size()); ++cell) {
      const unsigned index = translation_.active_index(cell);
      const int lane = cell % lanes;
      for (const Batch::Face& face : space_.batch(cell / lanes).faces)
        for (unsigned f = 0; face.boundary && f < 2 * dim; ++f)
          if (translation_.links()[index][f].block == face.indices[lane]) {
            const auto& drag = data.drag(*face.boundary);
            assembler_.given[index].faces[f].drag = {
                drag.normal[lane], drag.tangential[lane], drag.free_wavenumber[lane],
                to_tensor<dim>(get_lane(drag.drift, lane)), drag.free_flux[lane]};
          }
    }
  }

  /// Their equations scale with the normal velocity, so no kept Jacobian would fit them.
  void solve_face_densities(const Stage& stage) {
    if (moving_ != 0)
      assembler_.solve_face_densities(Variation::in_stage(stage.step));
  }

  void renew(CondensedJacobian& jacobian, const EvaluatedStage& stage, const State& state) {
    assembler_.assemble(jacobian, Variation::in_stage(stage.step));
    const CellMeasures flow = measures(stage.data(), state);
    const bool has_flow = (jacobian.fields & flow_fields) != 0;
    if (has_flow) {
      BlockMatrix& matrix = jacobian.faces.matrix();
      // In a closed domain the pressure has a free constant. With one diagonal entry doubled, the matrix
      // picks the update that leaves this pressure alone.
      if (!space_.has_open_boundary() && matrix.nodes().holds_pin())
        matrix.add(0, 0, 0, matrix.entry(0, 0, 0));
      drift_is_pinned_ = drift_.may_start(flow, stage.step);
      if (drift_is_pinned_)
        drift_.pin(matrix);
      jacobian.faces.schur_models() = flow.schur_models(1 / stage.step);
    }
    if (settings_.has_room_for_direct)
      jacobian.faces.allow_fallback();
    const Selection unknowns(has_flow, 0, (jacobian.fields & density_fields) != 0 ? 1 : 0);
    jacobian.faces.prepare(linear_method(flow, settings_, unknowns, stage.step, has_flow && has_struggled()));
  }

  /// Corrects the flow, and writes it to the state with the `others`.
  Fgmres::Result finish_with_flow(const EvaluatedStage& stage, Fields others, double reduction,
                                  State& state) {
    const Fgmres::Result result = assembler_.correct(flow_, reduction);
    if (result.iterations > tuning::many_iterations)
      set_struggled(true);
    if (coupled_ != 0)
      solve_face_densities(stage);
    translation_.to_state(assembler_.solution(), flow_fields | others, state);
    assembler_.solution().extract_subvector_to(cell_pressure_dofs_, cell_pressures_);
    if (drift_is_pinned_)
      drift_.balance(stage, state);
    return result;
  }

  const Space& space_;
  const Model& model_;
  const SolverSettings& settings_;
  Translation<dim> translation_;
  Assembler<dim> assembler_;
  UserData<dim> user_data_;
  FreeDrift drift_;
  bool drift_is_pinned_ = false;
  Fields moving_;   ///< The density, unless it is uniform.
  Fields coupled_;  ///< The same, if it is solved for with the flow.
  CondensedJacobian flow_;
  std::optional<CondensedJacobian> transport_;
  /// A State has none. The equations are linear in them, so any guess would do, but a good one leaves little
  /// enough round-off for a fluid to stay at rest.
  std::vector<double> cell_pressures_;
  std::vector<dealii::types::global_dof_index> cell_pressure_dofs_;
};

}  // namespace

Corrector::Factory corrector_factory(const TransportedField& density) {
  return [density](Equations& equations, const SolverSettings& settings) -> std::unique_ptr<Corrector> {
    if (equations.space().mesh().dimension() == 2)
      return std::make_unique<DealiiCorrector<2>>(equations, settings, density);
    return std::make_unique<DealiiCorrector<3>>(equations, settings, density);
  };
}

}  // namespace atwood::assembly
