#include "atwood/model/boundary_conditions.h"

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

FieldCondition read_field_condition(const Section& section) {
  const auto field = [&](const std::string& key, const std::string& help) {
    return section.scalar_field(key, "", help, Section::Extra::normal);
  };
  const Expression value =
      field("value", "Its value on this boundary. Without diffusion it acts only where fluid enters.");
  FieldCondition condition;
  condition.flux = field("flux", "Its outward flux by diffusion, `-D grad(c) . n`.");
  const Expression inflow =
      field("inflow", "Its value only where fluid enters, as for an outlet that may draw fluid in.");
  condition.has_flux = section.is_set("flux");
  condition.is_fixed = section.is_set("value");
  if (condition.is_fixed || section.is_set("inflow"))
    condition.value = condition.is_fixed ? value : inflow;
  return condition;
}

}  // namespace

const BoundaryCondition::OfField* BoundaryCondition::of_field(const std::string& name) const {
  const auto found = std::find_if(fields.begin(), fields.end(), [&](const OfField& field) {
    return canonical(field.name) == canonical(name);
  });
  return found != fields.end() ? &*found : nullptr;
}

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
                               "the pressure times that normal. For symmetry: a stress along the boundary, "
                               "such as the wind's; its normal part has no effect. Zero if not set.",
                               Section::Extra::normal)),
      density(section.scalar_field("density", "",
                                   "For the types velocity and traction: the density where fluid enters.",
                                   Section::Extra::normal)),
      backflow(section.choice<Backflow>(
          "backflow", "",
          {{"automatic", Backflow::automatic}, {"damped", Backflow::damped}, {"free", Backflow::free}},
          "For the type traction. `damped` makes entering fluid pay for its kinetic energy, as if it came "
          "from rest, and `free` imposes the traction alone. `automatic`, the default, damps where the flow "
          "could "
          "run away.")),
      slip_length(section.scalar_field("slip length", "",
                                       "For the type symmetry: Navier's friction, of the viscosity times the "
                                       "velocity over this length. None if not set.",
                                       Section::Extra::normal)) {
  for (const Section& field : section.named_subsections("scalar",
                                                        "A scalar's name, or `density`. Without a value or a "
                                                        "flux, nothing diffuses through the boundary."))
    fields.emplace_back(field, read_field_condition(field));
  read_field_condition(section.placeholder());
}

BoundaryCondition BoundarySettings::Written::checked() const {
  const auto refuse_unless = [&](bool fits, const std::string& key, const std::string& types) {
    if (!fits && section.is_set(key))
      section.refuse(key, "applies only where the type is " + types);
  };
  refuse_unless(type == Type::velocity, "velocity", "velocity");
  refuse_unless(type == Type::traction || type == Type::symmetry, "traction", "traction or symmetry");
  refuse_unless(type == Type::symmetry, "slip length", "symmetry");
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
  if (type == Type::symmetry)
    condition.wind = traction;
  if (section.is_set("slip length"))
    condition.slip_length = slip_length;
  for (const auto& [written, field] : fields) {
    for (const char* key : {"flux", "inflow"})
      if (field.is_fixed && written.is_set(key))
        written.refuse(
            key, concatenate("this boundary has both a \"value\" and this ", key, "; remove one of the two"));
    condition.fields.push_back({written.name(), field, written.origin()});
  }
  return condition;
}

BoundarySettings::BoundarySettings(const Section& root)
    : section_(root.subsection("boundary conditions", "Each boundary needs exactly one condition.")) {
  for (const Section& subsection : section_.named_subsections(
           "boundary",
           "A Gmsh name or number, or a side of a box: `left`, `right` (x), `bottom`, `top` (y), `back`, "
           "`front` (z). `default` takes the rest. The fields may use the outward normal `nx`, `ny`, `nz`."))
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
