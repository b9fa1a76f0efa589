#include "atwood/input/lookup_table.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "atwood/base/format.h"
#include "atwood/input/limits.h"
#include "atwood/input/origin.h"
#include "atwood/input/text.h"
#include "atwood/input/unrounding.h"

namespace atwood {

LookupTable::LookupTable(const NumberRows& rows, std::string file)
    : file_(std::move(file)), axes_(rows.n_columns - 1) {
  const Origin origin{file_};
  if (rows.n_columns < 2 || rows.n_columns > 4)
    origin.refuse(
        concatenate("has ", rows.n_columns, " columns; a table has one to three arguments, and the value"));
  double n_points = 1;
  std::vector<std::string> counts;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    std::vector<double>& axis = axes_[a];
    for (std::size_t row = 0; row < rows.n_rows(); ++row)
      axis.push_back(rows(row, a));
    std::sort(axis.begin(), axis.end());
    axis.erase(std::unique(axis.begin(), axis.end()), axis.end());
    if (axis.size() < 2)
      origin.refuse(
          concatenate("column ", a + 1, " has only the value ", axis[0], "; an argument needs two"));
    n_points *= static_cast<double>(axis.size());
    counts.push_back(std::to_string(axis.size()));
  }
  const std::string not_a_grid = "all columns but the last must form a grid, and theirs has " +
                                 join(counts, " x ") + concatenate(" points for ", rows.n_rows(), " rows");
  if (n_points > 1.5 * static_cast<double>(rows.n_rows()))
    origin.refuse(not_a_grid + "; keep only the arguments and the value");

  values_.resize(static_cast<std::size_t>(n_points));
  std::vector<int> lines(values_.size());
  for (std::size_t row = 0; row < rows.n_rows(); ++row) {
    std::size_t index = 0;
    for (std::size_t a = 0; a < axes_.size(); ++a)
      index = index * axes_[a].size() +
              (std::lower_bound(axes_[a].begin(), axes_[a].end(), rows(row, a)) - axes_[a].begin());
    if (lines[index] > 0 && values_[index] != rows(row, axes_.size()))
      Origin{concatenate(file_, ":", rows.lines[row])}.refuse(
          concatenate("gives another value at ", describe_point(index), " than line ", lines[index]));
    values_[index] = rows(row, axes_.size());
    lines[index] = rows.lines[row];
  }
  if (const auto gap = std::find(lines.begin(), lines.end(), 0); gap != lines.end())
    origin.refuse(not_a_grid + "; there is no row for " + describe_point(gap - lines.begin()));
  find_extremes();
}

void LookupTable::find_extremes() {
  const auto [lowest, highest] = std::minmax_element(values_.begin(), values_.end());
  extremes_ = {*lowest, *highest};
}

std::shared_ptr<const LookupTable> LookupTable::as_record() const {
  if (!record_) {
    const auto copy = std::make_shared<LookupTable>(*this);
    if (n_arguments() == 1)
      copy->values_ = without_rounding(axes_[0], values_);
    copy->find_extremes();
    record_ = copy;
  }
  return record_;
}

std::vector<double> LookupTable::bends(int axis, double significance) const {
  const std::vector<double>& knots = axes_[axis];
  std::size_t stride = 1;
  for (int a = axis + 1; a < n_arguments(); ++a)
    stride *= axes_[a].size();
  const auto knot_of = [&](std::size_t index) { return index / stride % knots.size(); };
  const auto mean_of = [&](const auto& function) {
    double sum = 0, length = 0;
    for (std::size_t index = 0; index < values_.size(); ++index) {
      const std::size_t k = knot_of(index);
      const double weight = knots[std::min(k + 1, knots.size() - 1)] - knots[std::max<std::size_t>(k, 1) - 1];
      sum += weight * function(values_[index]);
      length += weight;
    }
    return sum / length;
  };
  const double mean = mean_of([](double value) { return value; });
  const double deviation = mean_of([&](double value) { return std::abs(value - mean); });

  // A smooth curve through the rows would be an eighth of this away from the table.
  std::vector<double> result;
  for (std::size_t index = 0; index < values_.size(); ++index)
    if (const std::size_t k = knot_of(index); k > 0 && k + 1 < knots.size()) {
      const double before = knots[k] - knots[k - 1], after = knots[k + 1] - knots[k];
      const double turn = (values_[index + stride] - values_[index]) / after -
                          (values_[index] - values_[index - stride]) / before;
      if (std::abs(turn) * std::min(before, after) / 8 > significance * deviation + round_off_of(extremes_))
        result.push_back(knots[k]);
    }
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

double LookupTable::operator()(const double* arguments) const {
  return interpolate(arguments, 0, 0);
}

// They are at the corners of the pieces into which the grid cuts the box.
Interval LookupTable::extremes(const std::vector<Interval>& box) const {
  std::vector<std::vector<double>> cuts;
  std::size_t n_corners = 1;
  for (std::size_t a = 0; a < axes_.size(); ++a) {
    const auto first = std::upper_bound(axes_[a].begin(), axes_[a].end(), box[a][0]);
    const auto last = std::lower_bound(first, axes_[a].end(), box[a][1]);
    if ((n_corners *= last - first + 2) > input_limits::searched_table_rows)
      return extremes_;
    cuts.emplace_back(first, last);
    cuts.back().insert(cuts.back().end(), box[a].begin(), box[a].end());
  }
  Interval found = no_numbers;
  for (std::size_t corner = 0; corner < n_corners; ++corner) {
    std::array<double, 3> point{};
    for (std::size_t a = 0, rest = corner; a < cuts.size(); rest /= cuts[a++].size())
      point[a] = cuts[a][rest % cuts[a].size()];
    const double value = (*this)(point.data());
    found = hull(found, {value, value});
  }
  return found;
}

double LookupTable::interpolate(const double* arguments, std::size_t axis, std::size_t index) const {
  if (axis == axes_.size())
    return values_[index];
  const std::vector<double>& knots = axes_[axis];
  const auto above = std::upper_bound(knots.begin() + 1, knots.end() - 1, arguments[axis]);
  const double share = std::clamp((arguments[axis] - above[-1]) / (above[0] - above[-1]), 0., 1.);
  index = index * knots.size() + (above - knots.begin());
  const double low = interpolate(arguments, axis + 1, index - 1);
  return low + share * (interpolate(arguments, axis + 1, index) - low);
}

bool LookupTable::covers(int axis, double argument) const {
  const double first = axes_[axis].front(), last = axes_[axis].back();
  const double slack = 1e-9 * (last - first) + 1e-14 * std::max(-first, last);
  return !(argument < first - slack || argument > last + slack);
}

bool LookupTable::covers(const double* arguments) const {
  for (int axis = 0; axis < n_arguments(); ++axis)
    if (!covers(axis, arguments[axis]))
      return false;
  return true;
}

std::string LookupTable::describe_miss(const double* arguments) const {
  int axis = 0;
  while (axis + 1 < n_arguments() && covers(axis, arguments[axis]))
    ++axis;
  return concatenate(std::setprecision(10), arguments[axis], " is outside the table \"", file_,
                     "\", whose column ", axis + 1, " goes from ", axes_[axis].front(), " to ",
                     axes_[axis].back());
}

std::string LookupTable::describe_point(std::size_t index) const {
  std::vector<std::string> coordinates;
  for (auto axis = axes_.rbegin(); axis != axes_.rend(); index /= axis->size(), ++axis)
    coordinates.insert(coordinates.begin(), exact_text((*axis)[index % axis->size()]));
  return "(" + join(coordinates) + ")";
}

}  // namespace atwood
