#include "atwood/input/loader.h"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>

#include "atwood/base/format.h"
#include "atwood/input/encoding.h"
#include "atwood/input/limits.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

/// Stops soon after the limit, which is enough to refuse the file.
std::string read_bytes(const std::filesystem::path& path, const Origin& request, std::size_t limit) {
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  for (std::string part(1 << 16, '\0'); stream && bytes.size() <= limit;)
    bytes.append(part, 0, stream.read(part.data(), static_cast<std::streamsize>(part.size())).gcount());
  if (!stream.is_open() || stream.bad()) {
    const std::string reason = std::strerror(errno);
    request.refuse("cannot read \"" + path.string() + "\": " + reason);
  }
  return bytes;
}

std::vector<Statement> parse(const std::string& bytes, const std::string& name) {
  if (bytes.size() > input_limits::file_bytes)
    Origin{name}.refuse(
        concatenate("a parameter file may have at most ", input_limits::file_bytes, " bytes"));
  const std::string text = decode(bytes, {name});
  return trim(text).substr(0, 1) == "{" ? parse_json(text, name) : parse_prm(text, name);
}

void refuse_contradictions(const std::vector<Statement>& statements) {
  std::map<std::string, const Statement*> first_by_key;
  for (const Statement& statement : statements) {
    if (statement.kind != Statement::Kind::set)
      continue;
    const Statement& first =
        *first_by_key.emplace(canonical(statement.origin().key), &statement).first->second;
    if (replace_all(first.value, " ", "") != replace_all(statement.value, " ", ""))
      statement.origin().refuse("set twice: to " + quote(statement.value) + " here, and to " +
                                quote(first.value) + " at " + first.place);
  }
}

}  // namespace

void Loader::load_file(const std::filesystem::path& path) {
  load(fetch(path, {}, input_limits::file_bytes), {});
}

void Loader::load_text(const std::string& text, const std::string& name) {
  load({name, std::filesystem::current_path(), "", text}, {});
}

std::string Loader::read_table(const std::filesystem::path& path, const Origin& request) const {
  std::string bytes = fetch(path, request, input_limits::table_bytes).bytes;
  if (bytes.size() > input_limits::table_bytes)
    request.refuse(concatenate('"', path.string(), "\" has more than ", input_limits::table_bytes, " bytes"));
  return bytes;
}

Loader::File Loader::fetch(const std::filesystem::path& path, const Origin& request,
                           std::size_t limit) const {
  File file{path, "", "", ""};
  const auto read = [&] {
    if (communicator_ && !communicator_->is_root())
      return;
    file.bytes = read_bytes(path, request, limit);
    std::error_code pipe_has_no_path;
    file.directory = std::filesystem::absolute(path).parent_path();
    file.identity = std::filesystem::canonical(path, pipe_has_no_path);
  };
  if (communicator_) {
    communicator_->collectively(read);
    for (std::string* part : {&file.directory, &file.identity, &file.bytes})
      *part = communicator_->broadcast(*part);
  } else {
    read();
  }
  return file;
}

void Loader::load(const File& file, const std::vector<std::string>& sections) {
  ++n_files_;
  std::vector<Statement> own = parse(file.bytes, file.path);
  for (Statement& statement : own) {
    statement.sections.insert(statement.sections.begin(), sections.begin(), sections.end());
    statement.directory = file.directory;
    statement.refuse_beyond_limits();
  }
  refuse_contradictions(own);

  open_files_.push_back(&file);
  for (const Statement& statement : own)
    if (statement.kind == Statement::Kind::include)
      include(statement, file);
  open_files_.pop_back();

  statements_.insert(statements_.end(), own.begin(), own.end());
  if (statements_.size() > input_limits::statements)
    Origin{file.path}.refuse(concatenate("the case has more than ", input_limits::statements, " statements"));
}

void Loader::include(const Statement& statement, const File& parent) {
  const Origin origin{statement.place};
  if (statement.value.empty())
    origin.refuse("\"include\" needs a file");
  if (open_files_.size() > input_limits::nesting)
    origin.refuse(concatenate("includes are nested more than ", input_limits::nesting, " deep"));
  if (n_files_ == input_limits::files)
    origin.refuse(concatenate("the case has more than ", input_limits::files, " files"));

  const File file = fetch(parent.path.parent_path() / statement.value, origin, input_limits::file_bytes);
  std::vector<std::string> cycle;
  for (const File* open_file : open_files_)
    if (!cycle.empty() || open_file->identity == file.identity)
      cycle.push_back(open_file->path);
  if (!cycle.empty())
    origin.refuse("include cycle: " + join(cycle, " -> ") + " -> " + file.path.string());
  load(file, statement.sections);
}

}  // namespace atwood
