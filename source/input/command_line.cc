#include "atwood/input/command_line.h"

#include <map>

#include "atwood/base/error.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

const std::map<std::string, CommandLine::Action> actions{
    {"-h", CommandLine::Action::help},
    {"--help", CommandLine::Action::help},
    {"--version", CommandLine::Action::version},
    {"--print-parameters", CommandLine::Action::print_parameters},
    {"--print-reference", CommandLine::Action::print_reference}};

[[noreturn]] void refuse(const std::string& cause) {
  throw InputError(cause + " (see atwood --help)");
}

[[noreturn]] void refuse_unknown(const std::string& option) {
  std::vector<std::string> options{"--set", "--vary", "--check", "--resume"};
  for (const auto& action : actions)
    options.push_back(action.first);
  refuse("unknown option " + quote(option) + suggestion(option, options));
}

}  // namespace

CommandLine CommandLine::parse(const std::vector<std::string>& arguments) {
  const std::string joined_set = "--set=";
  CommandLine line;
  for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
    if (const auto action = actions.find(*argument); action != actions.end()) {
      if (line.action != Action::help)
        line.action = action->second;
    } else if (*argument == "--check") {
      line.check = true;
    } else if (*argument == "--resume") {
      line.resume = true;
    } else if (*argument == "--set") {
      if (++argument == arguments.end())
        refuse("--set needs \"subsection/key=value\"");
      line.overrides.push_back(*argument);
    } else if (*argument == "--vary") {
      if (++argument == arguments.end() || argument->find('=') == std::string::npos)
        refuse("--vary needs \"subsection/key=value|value|...\"");
      line.variations.push_back(*argument);
    } else if (argument->rfind(joined_set, 0) == 0) {
      line.overrides.push_back(argument->substr(joined_set.size()));
    } else if (argument->rfind('-', 0) == 0) {
      refuse_unknown(*argument);
    } else if (line.parameter_file.empty()) {
      line.parameter_file = *argument;
    } else {
      refuse("expected one parameter file, not " + quote(line.parameter_file) + " and " + quote(*argument) +
             "; an argument with spaces needs quotation marks");
    }
  }
  if (line.action == Action::run && line.parameter_file.empty())
    refuse("expected a parameter file");
  return line;
}

std::string CommandLine::help() {
  return R"(Atwood solves variable-density incompressible flow.

Usage: [mpirun -np N] atwood case.prm [--set "subsection/key=value"]... [--check] [--resume]
       [mpirun -np N] atwood case.prm --vary "subsection/key=value|value|..."...
       atwood --help | --version | --print-parameters | --print-reference

  --set "a/b=c"       Set key b of subsection a, whatever the file says. An empty value unsets it.
  --vary "a/b=c|d"    A convergence study: run every combination of the values, and tabulate
                      the errors with their rates along the last --vary.
  --check             Check the case and report its size, without running it.
  --resume            Continue from the last checkpoint, or start afresh if there is none.
  --help              Print this text.
  --version           Print the version.
  --print-parameters  Print every key, with its default and its help, as a parameter file.
  --print-reference   Print the parameter reference, in Markdown.

The exit status is 0 for success, 2 for refused input and 3 for a failed solve.
)";
}

}  // namespace atwood
