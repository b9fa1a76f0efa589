#pragma once

#include <endian.h>
#include <zlib.h>

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace atwood {

/// A checkpoint stores each integer and real number in this many bytes, the lowest first.
constexpr std::size_t word_size = 8;

/// For 64-bit integers and doubles.
template <typename Number>
void put(std::string& bytes, Number value) {
  static_assert(sizeof(Number) == word_size);
  std::uint64_t word = 0;
  std::memcpy(&word, &value, word_size);
  word = htole64(word);
  bytes.append(reinterpret_cast<const char*>(&word), word_size);
}

/// Reads from the front of `bytes`, which must be long enough, and drops what it has read.
template <typename Number>
Number take(std::string_view& bytes) {
  static_assert(sizeof(Number) == word_size);
  std::uint64_t word = 0;
  std::memcpy(&word, bytes.data(), word_size);
  bytes.remove_prefix(word_size);
  word = le64toh(word);
  Number value = 0;
  std::memcpy(&value, &word, word_size);
  return value;
}

/// The CRC-32 of `bytes`, going on from an earlier one.
inline std::int64_t checksum(std::string_view bytes, std::int64_t earlier = 0) {
  return static_cast<std::int64_t>(
      crc32_z(earlier, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

/// Whether the last word of `bytes` is the checksum of the others.
inline bool is_intact(std::string_view bytes, std::int64_t earlier = 0) {
  std::string_view last = bytes.substr(bytes.size() - word_size);
  bytes.remove_suffix(word_size);
  return take<std::int64_t>(last) == checksum(bytes, earlier);
}

}  // namespace atwood
