#include "atwood/output/csv_file.h"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "atwood/base/error.h"
#include "atwood/base/format.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

std::string header_of(std::vector<std::string> columns) {
  std::transform(columns.begin(), columns.end(), columns.begin(), csv_text);
  return join(columns, ",");
}

bool read_complete_line(std::istream& stream, std::string& line) {
  return std::getline(stream, line).good();
}

}  // namespace

std::string csv_text(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  if (trim(text).find_first_of("=+-@") == 0)
    text.insert(0, "'");
  if (text.find_first_of(",;\"") == std::string::npos)
    return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

CsvFile::CsvFile(std::filesystem::path path) : path_(std::move(path)) {
  std::ifstream stream(path_, std::ios::binary);
  if (!stream && file_exists(path_))
    throw InputError(concatenate("cannot read \"", path_.string(), "\""));
  if (!read_complete_line(stream, header_))
    header_.clear();
}

bool CsvFile::starts_with(const std::vector<std::string>& columns) const {
  return (header_ + ',').rfind(header_of(columns) + ',', 0) == 0;
}

void CsvFile::check_columns(const std::vector<std::string>& columns, bool allows_more) const {
  if (!header_.empty() && !(allows_more ? starts_with(columns) : header_ == header_of(columns)))
    throw InputError(concatenate("cannot continue \"", path_.string(),
                                 "\": its columns have changed from\n  ", header_.substr(0, 2000), "\nto\n  ",
                                 header_of(columns), "\nRestore the settings, or move the file away."));
}

void CsvFile::drop_rows_after(double last) {
  if (header_.empty())
    return;
  std::ifstream stream(path_, std::ios::binary);
  std::string line;
  read_complete_line(stream, line);
  std::int64_t end = stream.tellg();
  for (double first = 0; read_complete_line(stream, line); end += static_cast<std::int64_t>(line.size()) + 1)
    if (std::from_chars(line.data(), line.data() + line.size(), first).ec != std::errc() || first > last)
      break;
  File file(path_, File::Mode::update);
  file.truncate(end);
  file.close();
}

void CsvFile::append(const std::vector<std::string>& columns, const std::vector<double>& values) {
  check_columns(columns);
  if (!file_)
    file_ = std::make_unique<File>(path_, header_.empty() ? File::Mode::create : File::Mode::update);
  std::string text;
  if (header_.empty()) {
    header_ = header_of(columns);
    text = header_ + '\n';
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    text += exact_text(values[i]) + ((i + 1) % columns.size() == 0 ? '\n' : ',');

  const std::int64_t end = file_->size();
  try {
    file_->write(end, text.data(), text.size());
  } catch (const InputError&) {
    file_->truncate(end);  // A full disk must not leave half a row.
    throw;
  }
}

void CsvFile::close() {
  if (const std::unique_ptr<File> file = std::move(file_))
    file->close();
}

}  // namespace atwood
