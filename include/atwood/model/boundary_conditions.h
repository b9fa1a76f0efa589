#pragma once

#include <optional>
#include <string>
#include <vector>

#include "atwood/base/boundary_type.h"
#include "atwood/input/section.h"
#include "atwood/model/transported_field.h"

namespace atwood {

struct BoundaryCondition {
  using Type = BoundaryType;
  enum class Backflow { automatic, damped, free };
  struct OfField {
    std::string name;
    FieldCondition condition;
    Origin origin = {};
  };

  Type type = Type::velocity;
  Expression data;  ///< The velocity or the traction.
  std::optional<Expression> density;
  Origin origin = {};
  Backflow backflow = Backflow::automatic;
  Expression wind = {};  ///< The traction along a symmetry boundary.
  std::optional<Expression> slip_length = {};
  std::vector<OfField> fields = {};
  double normal_error = 0;  ///< The mesh's, if the boundary is curved; see WallShape.

  /// Null if the boundary says nothing of it.
  const OfField* of_field(const std::string& name) const;
  /// Throws an InputError that names the file and line of this condition.
  [[noreturn]] void refuse(const std::string& cause) const { origin.refuse(cause); }
};

/// The conditions as the user wrote them, before there is a mesh to hold them against.
class BoundarySettings {
 public:
  explicit BoundarySettings(const Section& root);

  /// Exactly one condition for each boundary. A number of -1 means that the boundary has none.
  std::vector<BoundaryCondition> assign(const std::vector<std::string>& names,
                                        const std::vector<int>& numbers) const;

 private:
  /// What one subsection says.
  struct Written {
    enum class Type { missing, velocity, no_slip, symmetry, traction };

    explicit Written(const Section& subsection);
    BoundaryCondition checked() const;

    Section section;
    Type type;
    Expression velocity, traction, density;
    BoundaryCondition::Backflow backflow;
    Expression slip_length;
    std::vector<std::pair<Section, FieldCondition>> fields;
  };

  Section section_;
  std::vector<Written> written_;
};

}  // namespace atwood
