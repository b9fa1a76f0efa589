#include "atwood/input/parameters.h"

#include "atwood/input/listing.h"
#include "atwood/input/loader.h"
#include "atwood/input/tree.h"
#include "atwood/input/unknown_names.h"

namespace atwood {

Parameters::Parameters() : Parameters("", {}, {}) {}

Parameters::Parameters(const std::string& name, const std::vector<Statement>& statements,
                       const std::vector<std::string>& overrides)
    : tree_(std::make_shared<Tree>()) {
  tree_->root.origin.place = name;
  for (const Statement& statement : statements)
    tree_->apply(statement);
  for (const std::string& text : overrides)
    tree_->apply(parse_override(text));

  tree_->constants.evaluate();
  tree_->dimension = root().integer("dimension", "2", {2, 3}, "The number of space dimensions.");
  Entry& constants = root().declare("constants", "", "list of name = value",
                                    "Named numbers for use in any expression. Each may use those before it.");
  constants.as_used = tree_->constants.as_list();
  // Other keys are read in the light of these two, and would take the blame for a misspelling.
  refuse_misspelt_keys(tree_->root);
}

Parameters Parameters::read(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                            const Communicator& communicator) {
  Loader loader(communicator);
  loader.load_file(path);
  return {path, loader.statements(), overrides};
}

Parameters Parameters::from_text(const std::string& text, const std::vector<std::string>& overrides) {
  const std::string name = "<text>";
  Loader loader;
  loader.load_text(text, name);
  return {name, loader.statements(), overrides};
}

Section Parameters::root() const {
  return {tree_, tree_->root};
}

void Parameters::refuse_unknown() const {
  refuse_unknown_names(tree_->root);
  tree_->constants.refuse_misspelt();
}

std::string Parameters::as_prm(bool with_help,
                               const std::map<std::string, std::optional<std::string>>& edits) const {
  return prm_listing(tree_->root, with_help, edits);
}

std::string Parameters::as_markdown() const {
  return markdown_listing(tree_->root);
}

}  // namespace atwood
