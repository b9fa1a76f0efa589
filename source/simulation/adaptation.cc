#include "atwood/simulation/adaptation.h"

#include "atwood/adapt/carried_states.h"
#include "atwood/base/format.h"
#include "atwood/base/timers.h"
#include "atwood/evolution/scales.h"
#include "atwood/simulation/memory.h"

namespace atwood {

Adaptation::Adaptation(Domain& domain)
    : domain_(domain),
      planner_(domain.description.mesh.adaptivity,
               Element::shared(domain.mesh.shape(), domain.description.scheme.degree)),
      most_cells_(most_adaptive_cells(domain.description, domain.mesh)) {}

std::optional<Planner::Plan> Adaptation::plan(Outlook::Occasion occasion) {
  const DiscreteProblem& flow = *domain_.flow;
  const Mesh& mesh = domain_.mesh;
  const TimeSettings& time = domain_.description.time;
  const TypicalArguments typical(flow.space(), flow.model().ranges, flow.model().scales.velocity, 1);
  Outlook outlook{occasion,
                  0,
                  0,
                  time.is_steady() ? 0 : time.end_time,
                  typical.get(),
                  occasion != Outlook::Occasion::step};
  if (domain_.evolution) {
    const Linearization& slopes = domain_.evolution->system().corrector().linearization();
    outlook.gains.push_back(slopes.force.gains);
    for (const LawSlopes& source : slopes.sources)
      outlook.gains.push_back(source.gains);
  }
  if (occasion == Outlook::Occasion::step) {
    outlook.time = domain_.integrator->progress().time;
    outlook.step = domain_.integrator->next_step();
    outlook.has_new_data = domain_.integrator->is_at_switch();
  }
  for (int finest = mesh.adaptive_levels();; --finest) {
    auto result = planner_.plan(flow.space(), flow.model(), domain_.problem, flow.state(), outlook, finest);
    if (!result || finest == 0 || count_cells(mesh, result->levels) <= most_cells_)
      return result;
    if (!std::exchange(has_told_of_memory_, true))
      domain_.notices.add(
          concatenate("At t = ", outlook.time, " the mesh would outgrow the memory, which holds about ",
                      std::llround(most_cells_),
                      " cells. Refinement stops short of `mesh/adaptivity/tolerance` whenever "
                      "it would; raise that, or use fewer levels or more machines."));
  }
}

void Adaptation::fit_start(const StartSource& source) {
  const Timer timer(Task::adaptation);
  for (auto next = plan(Outlook::Occasion::start); next && domain_.mesh.adapt(next->levels);
       next = plan(Outlook::Occasion::start))
    domain_.fill(source);
}

bool Adaptation::follow_flow() {
  const Timer timer(Task::adaptation);
  const auto occasion =
      domain_.description.time.is_steady() ? Outlook::Occasion::steady_state : Outlook::Occasion::step;
  const int earlier_changes = n_changes_;
  for (int pass = 0; pass < domain_.mesh.adaptive_levels(); ++pass) {
    const auto next = plan(occasion);
    if (!next || (pass > 0 && !next->is_for_data))
      break;
    const double n_planned = count_cells(domain_.mesh, next->levels);
    const bool has_changed = carry_over(next->levels);
    if (next->only_joins)
      planner_.note_joins(n_planned, static_cast<double>(domain_.mesh.n_global_cells()));
    if (!has_changed)
      break;
    ++n_changes_;
    if (!next->is_for_data)
      break;
  }
  return n_changes_ > earlier_changes;
}

bool Adaptation::carry_over(const std::vector<int>& levels) {
  const RunMemory memory = domain_.remember();
  const FlowEvolution::Legacy legacy = domain_.evolution->bequeath();
  CarriedStates carried(domain_.solution(), domain_.flow->state(), planner_.families());
  if (!domain_.mesh.adapt(levels))
    return false;

  State rate;
  domain_.fill(
      [&](const Space& space, Start& start) {
        std::array<State, 2> states = carried.deliver(space);
        start = {std::move(states[0]), memory.flow, memory.stepper.progress.time};
        rate = std::move(states[1]);
      },
      true);
  domain_.make_integrator(legacy);
  domain_.integrator->inherit(memory.stepper, rate);
  return true;
}

}  // namespace atwood
