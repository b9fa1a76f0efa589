#pragma once

#include <functional>
#include <string>
#include <vector>

#include "atwood/mesh/gmsh_file.h"
#include "atwood/mesh/msh_text.h"
#include "atwood/mesh/temporary_folder.h"

namespace atwood {

/// Makes an InputError of what Gmsh throws.
void call_gmsh(const std::function<void()>& work);

/// Holds a file's mesh in the Gmsh library, whose state is global. Throws an InputError if it cannot.
class GmshSession {
 public:
  GmshSession(const GmshFile& file, int dimension);

  /// The numbers of the physical groups that the elements of an entity belong to.
  std::vector<int> groups_of(int dimension, int entity) const;
  /// What the nodes' coordinates must be multiplied by.
  double scale() const { return scale_; }
  std::vector<std::string> warnings() const;

 private:
  struct Library {
    Library();
    ~Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;
  };

  void run_script(const GmshFile& file, const std::string& text, int dimension);
  void load_mesh(const MshText& mesh);

  TemporaryFolder folder_;
  Library library_;
  bool entities_are_groups_ = false;
  double scale_ = 1;
};

}  // namespace atwood
