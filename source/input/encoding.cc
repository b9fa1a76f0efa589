#include "atwood/input/encoding.h"

#include <algorithm>

#include "atwood/input/text.h"

namespace atwood {
namespace {

void append_utf8(std::string& text, char32_t code) {
  constexpr unsigned lead[] = {0x00, 0xC0, 0xE0, 0xF0};
  int n_trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(lead[n_trailing] | code >> 6 * n_trailing);
  while (n_trailing-- > 0)
    text += static_cast<char>(0x80 | (code >> 6 * n_trailing & 0x3F));
}

/// The length of the UTF-8 character at `start`, or 0 if there is none.
std::size_t utf8_length(const std::string& bytes, std::size_t start) {
  const unsigned char lead = bytes[start];
  const std::size_t length = lead < 0x80 ? 1 : lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t i = start + 1; i < start + length; ++i)
    if (i == bytes.size() || (bytes[i] & 0xC0) != 0x80)
      return 0;
  // Sequences that are longer than they need be, or stand for no character.
  const unsigned start_code = length > 2 ? lead << 8 | static_cast<unsigned char>(bytes[start + 1]) : 0;
  for (const auto& [first, last] :
       {std::pair{0xE080U, 0xE09FU}, {0xEDA0U, 0xEDBFU}, {0xF080U, 0xF08FU}, {0xF490U, 0xFFFFU}})
    if (first <= start_code && start_code <= last)
      return 0;
  return length;
}

/// Decides for each character, since a file that has been through two editors may have both.
std::string from_utf8_or_latin1(const std::string& bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes.size();) {
    if (const std::size_t length = utf8_length(bytes, i); length > 0) {
      text.append(bytes, i, length);
      i += length;
    } else {
      append_utf8(text, static_cast<unsigned char>(bytes[i++]));
    }
  }
  return text;
}

std::string from_utf16(const std::string& bytes, bool is_big_endian) {
  std::u16string units;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    const unsigned char first = bytes[i], second = bytes[i + 1];
    units += static_cast<char16_t>(is_big_endian ? first << 8 | second : second << 8 | first);
  }
  return to_utf8(units);
}

std::string from_any_encoding(const std::string& bytes) {
  if (bytes.size() >= 2 && bytes.size() % 2 == 0) {
    // Without a byte-order mark, the zero byte of a first ASCII character gives the order.
    if (bytes.compare(0, 2, "\xFE\xFF") == 0 || bytes[0] == '\0')
      return from_utf16(bytes, true);
    if (bytes.compare(0, 2, "\xFF\xFE") == 0 || bytes[1] == '\0')
      return from_utf16(bytes, false);
  }
  return from_utf8_or_latin1(bytes);
}

}  // namespace

std::string to_utf8(const std::u16string& units) {
  std::string text;
  for (std::size_t i = 0; i < units.size(); ++i) {
    char32_t code = units[i];
    if ((code & 0xFC00) == 0xD800 && (units[i + 1] & 0xFC00) == 0xDC00)
      code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FF));
    const bool is_lone_surrogate = code >= 0xD800 && code < 0xE000;
    append_utf8(text, is_lone_surrogate ? U'\uFFFD' : code);
  }
  return text;
}

std::string decode(const std::string& bytes, const Origin& origin, Tabs tabs) {
  std::string text = from_any_encoding(bytes);
  for (const char* line_end : {"\r\n", "\r"})
    text = replace_all(text, line_end, "\n");
  if (tabs == Tabs::become_spaces)
    text = replace_all(text, "\t", " ");
  for (const char* space : {"\f", "\v", "\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F", "\u3000"})
    text = replace_all(text, space, " ");
  for (const char* invisible : {"\uFEFF", "\u200B", "\x1A"})
    text = replace_all(text, invisible, "");
  if (std::any_of(text.begin(), text.end(),
                  [](unsigned char byte) { return byte < ' ' && byte != '\n' && byte != '\t'; }))
    origin.refuse("has control characters, so it is not text in UTF-8, UTF-16 or Latin-1");
  return text;
}

}  // namespace atwood
