#include "atwood/input/unknown_names.h"

#include "atwood/input/text.h"

namespace atwood {
namespace {

std::vector<std::string> declared_keys(const Node& node) {
  std::vector<std::string> names;
  for (const Entry& entry : node.entries)
    if (entry.is_declared)
      names.push_back(entry.name);
  return names;
}

std::vector<std::string> declared_subsections(const Node& node) {
  std::vector<std::string> names;
  for (const Node& child : node.children)
    if (child.role == Node::Role::fixed)
      names.push_back(child.name);
  return names;
}

/// Everything that the reference lists, as parallel arrays.
struct Catalogue {
  std::vector<std::string> names, descriptions;

  void add(const Node& node) {
    const std::string where =
        node.name.empty() ? " at the top level" : " in subsection " + quote(node.origin.key);
    for (const auto& [kind, kind_names] :
         {std::pair{"the key ", declared_keys(node)}, {"the subsection ", declared_subsections(node)}})
      for (const std::string& name : kind_names) {
        names.push_back(name);
        descriptions.push_back(kind + quote(name) + where);
      }
    for (const Node& child : node.children)
      if (child.role == Node::Role::fixed || child.role == Node::Role::placeholder)
        add(child);
  }

  std::string advice(const std::string& name, const std::vector<std::string>& neighbours) const {
    const auto anywhere = nearest(name, names);
    const bool is_misplaced = anywhere && canonical(*anywhere) == canonical(name);
    if (!is_misplaced && nearest(name, neighbours))
      return suggestion(name, neighbours);
    if (!anywhere)
      return neighbours.empty() ? "" : "; known here: " + join(neighbours);
    std::vector<std::string> matches;
    for (std::size_t i = 0; i < names.size(); ++i)
      if (names[i] == *anywhere)
        matches.push_back(descriptions[i]);
    return "; did you mean " + join(matches, " or ") + "?";
  }
};

bool is_unknown(const Entry& entry) {
  return entry.is_mentioned && !entry.is_declared;
}

void refuse_unknown_names(const Node& node, const Catalogue& catalogue) {
  for (const Entry& entry : node.entries)
    if (is_unknown(entry))
      entry.origin.refuse("unknown key" + catalogue.advice(entry.name, declared_keys(node)));
  for (const Node& child : node.children) {
    if (child.role == Node::Role::undeclared)
      child.origin.refuse("unknown subsection" + catalogue.advice(child.name, declared_subsections(node)));
    refuse_unknown_names(child, catalogue);
  }
}

}  // namespace

void refuse_unknown_names(const Node& root) {
  Catalogue catalogue;
  catalogue.add(root);
  refuse_unknown_names(root, catalogue);
}

void refuse_misspelt_keys(const Node& node) {
  const std::vector<std::string> keys = declared_keys(node);
  for (const Entry& entry : node.entries)
    if (is_unknown(entry) && nearest(entry.name, keys))
      entry.origin.refuse("unknown key" + suggestion(entry.name, keys));
}

}  // namespace atwood
