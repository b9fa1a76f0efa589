#include "atwood/input/number_rows.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <locale>
#include <optional>
#include <sstream>

#include "atwood/base/format.h"
#include "atwood/input/encoding.h"
#include "atwood/input/text.h"

namespace atwood {
namespace {

struct CsvLine {
  int number;
  std::vector<std::string> cells;
};

bool is_decimal_digit(char character) {
  return std::isdigit(static_cast<unsigned char>(character)) != 0;
}

/// With a decimal point or a decimal comma.
std::optional<double> cell_number(std::string cell) {
  if (cell.empty() || cell.find_first_not_of("0123456789+-.,eE") != cell.npos)
    return {};
  std::replace(cell.begin(), cell.end(), ',', '.');
  static thread_local std::istringstream stream = [] {
    std::istringstream plain;
    plain.imbue(std::locale::classic());
    return plain;
  }();
  stream.clear();
  stream.str(cell);
  double value = 0;
  return stream >> value && stream.eof() && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// Such as 1,500, which is one and a half or fifteen hundred.
bool may_group_thousands(const std::string& cell) {
  const std::string digits = cell.substr(cell.find_first_not_of("+-"));
  const std::size_t comma = digits.find(',');
  return digits[0] != '0' && comma >= 1 && comma <= 3 && digits.size() == comma + 4 &&
         std::all_of(digits.end() - 3, digits.end(), is_decimal_digit);
}

/// Without the empty ones at the end. A separator of " " stands for any white space.
std::vector<std::string> csv_cells(const std::string& line, char separator) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (const char character : line) {
    const char plain = character == '\t' && separator != '\t' ? ' ' : character;
    if (plain == '"')
      is_quoted = !is_quoted;
    else if (is_quoted || plain != separator)
      cells.back() += plain;
    else if (separator != ' ' || !cells.back().empty())
      cells.emplace_back();
  }
  std::transform(cells.begin(), cells.end(), cells.begin(), trim);
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

bool is_row_of_numbers(const std::vector<std::string>& cells) {
  const auto first = std::find_if(cells.begin(), cells.end(), [](const auto& cell) { return !cell.empty(); });
  return cells.end() - first >= 2 &&
         std::all_of(first, cells.end(), [](const std::string& cell) { return cell_number(cell); });
}

/// The one that makes the most rows of numbers, near the end of the file.
char find_separator(const std::vector<std::string>& lines) {
  constexpr std::ptrdiff_t most_samples = 1000;
  const auto first = lines.end() - std::min(most_samples, static_cast<std::ptrdiff_t>(lines.size()));
  char best = ',';
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best_score{};
  for (const char separator : {';', '\t', ',', ' '}) {
    const auto score = std::pair(
        std::count_if(first, lines.end(),
                      [&](const std::string& line) { return is_row_of_numbers(csv_cells(line, separator)); }),
        std::count_if(first, lines.end(), [&](const std::string& line) {
          return separator != ' ' && line.find(separator) != line.npos;
        }));
    if (score.first > best_score.first || (best_score.first == 0 && score > best_score)) {
      best_score = score;
      best = separator;
    }
  }
  return best;
}

class CsvText {
 public:
  CsvText(const std::string& bytes, std::string name) : name_(std::move(name)) {
    std::vector<std::string> texts;
    std::istringstream stream(with_plain_dashes(decode(bytes, {name_}, Tabs::kept)));
    for (std::string text; std::getline(stream, text);)
      texts.push_back(trim(text).rfind('#', 0) == 0 ? "" : text);
    separator = find_separator(texts);
    for (std::size_t i = 0; i < texts.size(); ++i)
      if (std::vector<std::string> cells = csv_cells(texts[i], separator); !cells.empty())
        rows.push_back({static_cast<int>(i) + 1, std::move(cells)});
    drop_heading();
    drop_margin();
    check_decimal_marks();
  }

  [[noreturn]] void refuse(const CsvLine& line, const std::string& cause) const {
    Origin{concatenate(name_, ":", line.number)}.refuse(cause);
  }

  char separator = ',';
  std::vector<CsvLine> rows;

 private:
  /// A line above the numbers that holds a number may be a row with a slip, unless plain text follows it.
  void drop_heading() {
    auto first = std::find_if(rows.begin(), rows.end(),
                              [](const CsvLine& line) { return is_row_of_numbers(line.cells); });
    const auto starts_like_number = [](const std::string& cell) {
      const std::size_t start = cell.find_first_not_of("+-.");
      return start != cell.npos && is_decimal_digit(cell[start]);
    };
    const auto is_text = [&](const CsvLine& line) {
      const bool is_title = line.cells.size() == 1 && !cell_number(line.cells[0]);
      return is_title || (std::none_of(line.cells.begin(), line.cells.end(), cell_number) &&
                          !std::all_of(line.cells.begin(), line.cells.end(), starts_like_number));
    };
    const bool has_numbers = first != rows.end();
    while (first != rows.begin() && !is_text(first[-1]) &&
           !(has_numbers && first[-1].cells.size() > first->cells.size() &&
             !starts_like_number(first[-1].cells[0])))
      --first;
    if (first == rows.end())
      Origin{name_}.refuse("has no rows of numbers; a table needs two to four columns of them");
    if (first != rows.begin() && separator == ',' && first[-1].cells.size() > 1 &&
        first[-1].cells.size() < first->cells.size() && join(first->cells).find('.') == std::string::npos &&
        !first->cells[0].empty())
      refuse(*first,
             concatenate("has ", first->cells.size(), " cells under a header of ", first[-1].cells.size(),
                         "; with decimal commas, put \";\" between the columns"));
    rows.erase(rows.begin(), first);
  }

  void drop_margin() {
    while (std::all_of(rows.begin(), rows.end(), [](const CsvLine& line) { return line.cells[0].empty(); }))
      for (CsvLine& line : rows)
        line.cells.erase(line.cells.begin());
  }

  void check_decimal_marks() const {
    const CsvLine* with_point = nullptr;
    const CsvLine* with_comma = nullptr;
    std::string example;
    bool comma_is_decimal = separator == ';';
    for (const CsvLine& line : rows)
      for (const std::string& cell : line.cells) {
        if (!cell_number(cell))
          continue;
        if (with_point == nullptr && cell.find('.') != cell.npos)
          with_point = &line;
        if (cell.find(',') == cell.npos)
          continue;
        comma_is_decimal |= !may_group_thousands(cell);
        if (with_comma == nullptr) {
          with_comma = &line;
          example = cell;
        }
      }
    if (with_comma != nullptr && with_point != nullptr)
      refuse(*with_comma,
             concatenate(quote(example), " has a comma, and a number in line ", with_point->number,
                         " has a point; use one decimal mark, and no thousands separator"));
    if (with_comma != nullptr && !comma_is_decimal)
      refuse(*with_comma,
             quote(example) +
                 " is ambiguous: its comma may be a decimal mark or a thousands separator. Save the "
                 "file with decimal points, or with \";\" between the columns");
  }

  std::string name_;
};

}  // namespace

NumberRows::NumberRows(const std::string& bytes, const std::string& name) {
  const CsvText text(bytes, name);
  n_columns = text.rows[0].cells.size();
  for (const CsvLine& line : text.rows) {
    for (const std::string& cell : line.cells) {
      const std::optional<double> number = cell_number(cell);
      if (!number)
        text.refuse(line, cell.empty() ? "has an empty cell"
                                       : quote(cell) +
                                             " is not a plain number; write none with units, dates or "
                                             "thousands separators, and start a remark with \"#\"");
      numbers.push_back(*number);
    }
    if (line.cells.size() != n_columns)
      text.refuse(
          line,
          concatenate("has ", line.cells.size(), line.cells.size() == 1 ? " number" : " numbers",
                      ", but line ", text.rows[0].number, " has ", n_columns,
                      text.separator == ',' ? "; with decimal commas, put \";\" between the columns" : ""));
    lines.push_back(line.number);
  }
}

}  // namespace atwood
