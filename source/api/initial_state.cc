#include "atwood/api/initial_state.h"
#include "atwood/storage/run_memory.h"

namespace atwood {
StartSource to_start_source(StateSource source, const Options& options) {
  if (!source)
    return {};
  return [source = std::move(source), options](const Space& space, Start& start) {
    Discretization view(space);
    view.formulation() = Formulation(options);
    InitialState initial{std::move(start.state)};
    source(view, initial);

    start = {std::move(initial.state), read_flow_memory(initial.numbers, space.layout().field_names)};
    start.memory.keeps_expressions &= initial.keeps_expressions;
    if (initial.is_resumed)
      start.resumed_time = initial.numbers["time"];
  };
}
}  // namespace atwood
