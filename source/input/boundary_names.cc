#include "atwood/input/boundary_names.h"

#include "atwood/base/error.h"
#include "atwood/input/text.h"

namespace atwood {

std::vector<int> BoundaryNames::matches(const std::string& wanted) const {
  const std::string typed = canonical(wanted);
  std::vector<int> result;
  for (std::size_t index = 0; index < names.size(); ++index)
    if (typed == canonical(names[index]) || (!typed.empty() && typed == number(index)))
      result.push_back(static_cast<int>(index));
  return result;
}

int BoundaryNames::find(const std::string& wanted, std::vector<std::string> other_words) const {
  const std::vector<int> found = matches(wanted);
  if (found.size() > 1)
    throw InputError(quote(wanted) + " fits more than one boundary, so give a name or number that is unique" +
                     listing());
  if (found.empty()) {
    other_words.insert(other_words.begin(), names.begin(), names.end());
    throw InputError("unknown boundary " + quote(wanted) + listing() + suggestion(wanted, other_words));
  }
  return found[0];
}

std::string BoundaryNames::listing() const {
  std::vector<std::string> items;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const bool shows_number = !number(index).empty() && number(index) != names[index];
    items.push_back(quote(names[index]) + (shows_number ? " (" + number(index) + ")" : ""));
  }
  return items.empty() ? "; the mesh has no boundaries" : "; the mesh has " + join(items);
}

std::string BoundaryNames::number(std::size_t index) const {
  return index < numbers.size() && numbers[index] >= 0 ? std::to_string(numbers[index]) : "";
}

}  // namespace atwood
