#include "atwood/model/transported_field.h"

namespace atwood {
namespace {

Tracer read_tracer(const Section& section) {
  Tracer tracer{section.name(), section.scalar_field("initial", "0", "Its value at t = 0.")};
  tracer.diffusivity = section.scalar_field("diffusivity", "0", "D, which may use `rho` and the scalars.",
                                            Section::Extra::fields);
  tracer.source = section.scalar_field("source", "0", "s, which may use `rho`, the scalars and `u v w`.",
                                       Section::Extra::flow);
  const Expression exact = section.scalar_field("exact", "", "If set, the statistics give the error.");
  if (section.is_set("exact"))
    tracer.exact = exact;
  tracer.origin = section.origin();
  return tracer;
}

}  // namespace

std::vector<Tracer> Tracer::read_all(const Section& root) {
  const Section section = root.subsection("scalars", "");
  std::vector<Tracer> tracers;
  for (const Section& scalar : section.named_subsections(
           "name", "A scalar c with `c_t + u . grad c = div(D grad c) + s`. Formulas know it by this name."))
    tracers.push_back(read_tracer(scalar));
  read_tracer(section.placeholder());
  return tracers;
}

}  // namespace atwood
