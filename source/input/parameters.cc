#include "atwood/input/parameters.h"

#include "atwood/input/formula.h"
#include "atwood/input/listing.h"
#include "atwood/input/loader.h"
#include "atwood/input/lookup_table.h"
#include "atwood/input/text.h"
#include "atwood/input/tree.h"
#include "atwood/input/unknown_names.h"

namespace atwood {

Parameters::Parameters() : Parameters("", Loader(), {}) {}

Parameters::Parameters(const std::string& name, const Loader& loader,
                       const std::vector<std::string>& overrides)
    : tree_(std::make_shared<Tree>()) {
  tree_->root.origin.place = name;
  for (const Statement& statement : loader.statements())
    tree_->apply(statement);
  for (const std::string& text : overrides)
    tree_->apply(parse_override(text));

  define_names(loader);
  tree_->constants.evaluate();
  tree_->dimension = root().integer("dimension", "2", {2, 3}, "The number of space dimensions.");
  Entry& constants = root().declare("constants", "", "list of name = value",
                                    "Named numbers for use in any expression. Each may use those before it.");
  constants.as_used = tree_->constants.as_list();
  // Other keys are read in the light of these two, and would take the blame for a misspelling.
  refuse_misspelt_keys(tree_->root);
}

void Parameters::define_names(const Loader& loader) {
  auto& [scalars, tables] = tree_->constants.other_names();
  const auto check_name = [&](const std::string& name, const Origin& origin) {
    if (Formula::is_reserved(name))
      origin.refuse(quote(name) + " is a variable or a function of the formulas; choose another name");
    if (!Formula::is_free_name(name))
      origin.refuse(
          "a formula could not use this name: start with a letter, and go on with letters, digits and \"_\"");
    if (tree_->constants.has(name) || tree_->constants.other_names().tables.count(name) > 0)
      origin.refuse(quote(name) + " already names a constant or a table; choose another name");
  };

  const Section section = root().subsection("tables", "Functions that are read from files.");
  const auto file_of = [](const Section& table) {
    return table.input_path("file",
                            "Required. A CSV file: one to three columns of arguments, then the value.");
  };
  for (const Section& table : section.named_subsections(
           "name", "Any formula may call `<name>(...)`, which interpolates the table linearly.")) {
    check_name(table.name(), table.origin());
    const std::filesystem::path path = file_of(table);
    refuse_misspelt_keys(*table.node_);
    if (path.empty())
      table.origin().refuse(R"(needs a "file")");
    tables[table.name()] =
        std::make_shared<LookupTable>(NumberRows(loader.read_table(path, table.origin("file")), path), path);
  }
  file_of(section.placeholder());

  for (const Node& scalar : tree_->root
                                .declare_child("scalars", Node::Role::fixed,
                                               "Fields that the flow carries, such as heat, salt or dye.")
                                .children) {
    check_name(scalar.name, scalar.origin);
    scalars.push_back(scalar.name);
  }
}

Parameters Parameters::read(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                            const Communicator& communicator) {
  Loader loader(communicator);
  loader.load_file(path);
  return {path, loader, overrides};
}

Parameters Parameters::from_text(const std::string& text, const std::vector<std::string>& overrides) {
  const std::string name = "<text>";
  Loader loader;
  loader.load_text(text, name);
  return {name, loader, overrides};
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
