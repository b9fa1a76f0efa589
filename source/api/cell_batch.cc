#include <algorithm>

#include "atwood/api/cell_batch.h"

namespace atwood {
CellBatch::CellBatch(const Batch& batch) : Batch(batch) {
  for (const Batch::Face& face : batch.faces)
    faces.push_back({face, face.boundary
                               ? std::make_shared<BoundaryData>(BoundaryData{*face.boundary, {}, {}})
                               : nullptr});
}

void CellBatch::load(const Options& options, const Data& data) {
  for (Face& face : faces)
    if (face.boundary) {
      static_cast<BoundaryValue&>(*face.boundary) = data.on(*face.boundary);
      face.boundary->drag = data.drag(*face.boundary);
    }
  force = data.force(*this);
  point_viscosity = data.viscosity(*this).at_points;
  viscosity = data.viscosity(*this).largest;
  diffused_mass = data.diffused_mass(*this).in_cell;
  diffused_face_mass = data.diffused_mass(*this).on_faces;

  fields.clear();
  if (std::any_of(options.fields.begin(), options.fields.end(), [](const FieldTraits& field) {
        return field.diffuses || field.has_source || field.is_derived;
      }))
    for (int field = 0; field < static_cast<int>(options.fields.size()); ++field)
      fields.push_back({data.diffusivity(field, *this).at_points, data.diffusivity(field, *this).largest,
                        data.source(field, *this)});
}
}  // namespace atwood
