#include "atwood/input/tree.h"

#include <algorithm>
#include <utility>

#include "atwood/input/text.h"

namespace atwood {
namespace {

template <typename Item>
void set_name(Item& item, const std::string& name, const Node& parent) {
  item.name = name;
  item.canonical_name = canonical(name);
  item.origin.key = parent.origin.key.empty() ? name : parent.origin.key + "/" + name;
}

template <typename Item>
auto find_or_add(std::list<Item>& items, const std::string& name, const Node& parent) {
  const std::string wanted = canonical(name);
  auto item = std::find_if(items.begin(), items.end(),
                           [&](const Item& candidate) { return candidate.canonical_name == wanted; });
  if (item == items.end()) {
    item = items.emplace(items.end());
    item->origin.place = parent.origin.place;
    set_name(*item, name, parent);
  }
  return item;
}

}  // namespace

Entry& Node::entry(const std::string& key) {
  return *find_or_add(entries, key, *this);
}

Node& Node::child(const std::string& child_name) {
  return *find_or_add(children, child_name, *this);
}

Entry& Node::declare_entry(const std::string& key) {
  const auto found = find_or_add(entries, key, *this);
  if (!found->is_declared) {
    found->is_declared = true;
    set_name(*found, key, *this);
    entries.splice(entries.end(), entries, found);
  }
  return *found;
}

Node& Node::declare_child(const std::string& child_name, Role child_role, const std::string& child_help) {
  const auto found = find_or_add(children, child_name, *this);
  if (found->role == Role::undeclared) {
    found->role = child_role;
    found->help = child_help;
    set_name(*found, child_name, *this);
    children.splice(children.end(), children, found);
  }
  return *found;
}

void Tree::apply(const Statement& statement) {
  Node* node = &root;
  for (const std::string& name : statement.sections) {
    node = &node->child(name);
    if (!std::exchange(node->is_mentioned, true))
      node->origin.place = statement.place;
  }
  if (statement.kind != Statement::Kind::set)
    return;
  Entry& entry = node->entry(statement.key);
  entry.origin.place = statement.place;
  entry.value = statement.value;
  entry.is_array = statement.is_array;
  entry.directory = statement.directory;
  entry.is_mentioned = true;
  if (node == &root && entry.canonical_name == "constants")
    constants.define(entry.value, entry.origin);
}

}  // namespace atwood
