#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atwood {

struct CommandLine {
  enum class Action { run, help, version, print_parameters, print_reference };

  Action action = Action::run;
  std::filesystem::path parameter_file;  ///< Never empty for a run.
  std::vector<std::string> overrides;
  std::vector<std::string> variations;  ///< Each reads "subsection/key=value|value|...".
  bool check = false;
  bool resume = false;

  /// Takes the arguments after the program's name: `parse({argv + 1, argv + argc})`.
  static CommandLine parse(const std::vector<std::string>& arguments);
  static std::string help();
};

}  // namespace atwood
