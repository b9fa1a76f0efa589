#include "atwood/problem/boundary_conditions.h"

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/boundary_names.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

using Backflow = BoundaryCondition::Backflow;

int named_by(const Section& section, const BoundaryNames& mesh) {
  try {
    return mesh.find(section.name(), {"default"});
  } catch (const InputError& error) {
    section.origin().refuse(error.what());
  }
}

}  // namespace

BoundarySettings::Written::Written(const Section& subsection)
    : section(subsection),
      type(section.choice<Type>("type", "",
                                {{"velocity", Type::velocity},
                                 {"no slip", Type::no_slip},
                                 {"symmetry", Type::symmetry},
                                 {"traction", Type::traction}},
                                "Required. Symmetry is an impermeable wall without friction.")),
      velocity(section.vector_field("velocity", "", "For the type velocity. Zero if not set.",
                                    Section::Extra::normal)),
      traction(
          section.vector_field("traction", "",
                               "For the type traction: the viscous stress times the outward normal, less "
                               "the pressure times that normal. Zero if not set.",
                               Section::Extra::normal)),
      density(section.scalar_field("density", "",
                                   "For the types velocity and traction: the density where fluid enters.",
                                   Section::Extra::normal)),
      backflow(section.choice<Backflow>(
          "backflow", "",
          {{"automatic", Backflow::automatic}, {"damped", Backflow::damped}, {"free", Backflow::free}},
          "For the type traction. `damped` makes entering fluid pay for its kinetic energy, as if it came "
          "from "
          "rest, and `free` imposes the traction alone. `automatic`, the default, damps where the flow could "
          "run away.")) {}

BoundaryCondition BoundarySettings::Written::checked() const {
  const auto refuse_unless = [&](bool fits, const std::string& key, const std::string& types) {
    if (!fits && section.is_set(key))
      section.refuse(key, "applies only where the type is " + types);
  };
  refuse_unless(type == Type::velocity, "velocity", "velocity");
  refuse_unless(type == Type::traction, "traction", "traction");
  refuse_unless(type == Type::velocity || type == Type::traction, "density", "velocity or traction");
  refuse_unless(type == Type::traction, "backflow", "traction");

  BoundaryCondition condition;
  condition.backflow = backflow;
  condition.origin = section.origin();
  condition.type = type == Type::traction   ? BoundaryCondition::Type::traction
                   : type == Type::symmetry ? BoundaryCondition::Type::symmetry
                                            : BoundaryCondition::Type::velocity;
  condition.data = type == Type::traction ? traction : velocity;
  if (section.is_set("density"))
    condition.density = density;
  return condition;
}

BoundarySettings::BoundarySettings(const Section& root)
    : section_(root.subsection("boundary conditions", "Each boundary needs exactly one condition.")) {
  for (const Section& subsection : section_.named_subsections(
           "boundary",
           "A Gmsh name or number, or a side of a box: `left`, `right` (x), `bottom`, `top` (y), `back`, "
           "`front` "
           "(z). `default` takes the rest. The fields may use the outward normal `nx`, `ny`, `nz`."))
    written_.emplace_back(subsection);
  [[maybe_unused]] const Written for_the_reference(section_.placeholder());
}

std::vector<BoundaryCondition> BoundarySettings::assign(const std::vector<std::string>& names,
                                                        const std::vector<int>& numbers) const {
  const BoundaryNames mesh{names, numbers};
  std::vector<std::optional<BoundaryCondition>> named(names.size());
  std::optional<BoundaryCondition> fallback;
  for (const Written& written : written_) {
    const Origin& origin = written.section.origin();
    auto& slot =
        canonical(written.section.name()) == "default" ? fallback : named[named_by(written.section, mesh)];
    if (slot)
      origin.refuse(concatenate("this boundary already has a condition, from ", quote(slot->origin.key),
                                " at ", slot->origin.place, mesh.listing()));
    if (written.type == Written::Type::missing)
      origin.refuse("needs a \"type\": velocity, no slip, symmetry or traction" + mesh.listing());
    slot = written.checked();
  }

  std::vector<BoundaryCondition> conditions;
  std::vector<std::string> missing;
  for (std::size_t index = 0; index < names.size(); ++index)
    if (const auto& condition = named[index] ? named[index] : fallback)
      conditions.push_back(*condition);
    else
      missing.push_back(quote(names[index]));
  if (!missing.empty())
    section_.origin().refuse("no condition for " + join(missing) +
                             "; add a subsection for each, or one named \"default\"" + mesh.listing());
  return conditions;
}

}  // namespace atwood
