#pragma once

#include <string>

#include "atwood/mesh/gmsh_file.h"

namespace atwood {

// Gmsh's scripts, as text.

/// Throws an InputError if the script would end this program, or does not know one of the file's constants.
void check_script(const GmshFile& file, const std::string& script);

/// A script that defines the file's constants. Unlike -setnumber, it is forgotten when Gmsh's session ends.
std::string constants_script(const GmshFile& file);

/// A script that reports an error unless the constants still have their values.
std::string constants_check_script(const GmshFile& file);

}  // namespace atwood
