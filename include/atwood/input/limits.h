#pragma once

#include <cstddef>

/// Far beyond any real case, so that a damaged or mistaken file is refused quickly.
namespace atwood::input_limits {

constexpr std::size_t file_bytes = 1 << 20;
constexpr std::size_t table_bytes = 1 << 26;
constexpr std::size_t files = 100;
constexpr std::size_t statements = 10000;
constexpr std::size_t nesting = 16;  ///< Of subsections, of JSON values and of included files, each.
constexpr std::size_t name_length = 100;
constexpr std::size_t expression_length = 10000;
constexpr std::size_t constants = 1000;

/// Where a table is asked for the extremes of more rows than this, those of the whole table stand in.
constexpr std::size_t searched_table_rows = 256;

}  // namespace atwood::input_limits
