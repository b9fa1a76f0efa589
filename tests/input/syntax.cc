#include <random>

#include "atwood/input/json.h"
#include "atwood/input/text.h"
#include "sample.h"

namespace atwood {
namespace {

std::string as_utf16(const std::string& ascii, bool is_big_endian) {
  std::string bytes;
  for (const char character : ascii)
    bytes += is_big_endian ? std::string{'\0', character} : std::string{character, '\0'};
  return bytes;
}

std::string repeated(const std::string& text, int count) {
  return join(std::vector(count, text), "");
}

TEST(Syntax, EveryWayToSaveAFileReadsAlike) {
  const std::string variants[] = {"\xEF\xBB\xBF" + sample_prm,
                                  "\xFF\xFE" + as_utf16(sample_prm, false),
                                  "\xFE\xFF" + as_utf16(sample_prm, true),
                                  as_utf16(sample_prm, false),
                                  "# caf\xE9\n" + sample_prm,
                                  "# C:\\\n" + sample_prm,
                                  trim(sample_prm),
                                  replace_all(sample_prm, "\n", "\r\n"),
                                  replace_all(sample_prm, "\n", "\r"),
                                  replace_all(sample_prm, "\n", "  \n"),
                                  replace_all(sample_prm, " ", "\t"),
                                  replace_all(sample_prm, " ", "\u00A0"),
                                  replace_all(sample_prm, " ", "\xA0"),
                                  replace_all(sample_prm, "set end time", "SET End   Time"),
                                  replace_all(sample_prm, "subsection mesh", "Subsection MESH"),
                                  replace_all(sample_prm, "simplex", "Simplex"),
                                  replace_all(sample_prm, "true", "Yes"),
                                  sample_prm + "subsection time\nset steps=20\nEND",
                                  sample_json,
                                  "\xFF\xFE" + as_utf16(sample_json, false)};
  const std::string listing = Sample(sample_prm).listing();
  for (const std::string& text : variants)
    EXPECT_EQ(Sample(text).listing(), listing);
  EXPECT_EQ(Sample(replace_all(sample_prm, "-", "\u2212")).corner[0], -0.5);
}

TEST(Syntax, KeepsAccentsInEveryEncoding) {
  for (const std::string name : {"\u00E9", "\xE9", "\\u00e9"})
    EXPECT_EQ(Sample(R"({"output": {"directory": ")" + name + "\"}}").directory, "\u00E9");
  EXPECT_EQ(Sample(R"({"output": {"directory": "\ud83c\udf0a"}})").directory, "\U0001F30A");
}

TEST(Syntax, RefusesBrokenPrm) {
  EXPECT_TRUE(is_text_refused("\nsubsection time\n", {"<text>:2: time:", "no \"end\""}));
  EXPECT_TRUE(is_text_refused("\r\n\r\nend", {"<text>:3", "no subsection"}));
  EXPECT_TRUE(is_text_refused("dimension = 2", {"<text>:1", "set key = value"}));
  EXPECT_TRUE(is_text_refused("set dimension = \\", {"<text>:1", "continues"}));
  EXPECT_TRUE(is_text_refused("set dimension = 2\nset Dimension = 3", {"<text>:2", "twice", "<text>:1"}));
  EXPECT_TRUE(is_text_refused("\177ELF\2\1", {"not text"}));
}

TEST(Syntax, JsonMayHaveLooseNumbersAndLastCommas) {
  EXPECT_EQ(Sample("{\"time\": {\"end time\": +.5, \"steps\": 020,\n},}").listing(),
            Sample("{\"time\": {\"end time\": \"+.5\", \"steps\": \"020\"}}").listing());
}

TEST(Syntax, JsonMayHaveAnySurrogates) {
  EXPECT_EQ(Json::parse(R"("\ud83d\ude00 \udc00 \\ud800")", "").text, "\U0001F600 \uFFFD \\ud800");
}

TEST(Syntax, RefusesBrokenJson) {
  for (const std::string value : {"0,5", "0.5,,", ",", "1e999*2", "[,]", "\"open"})
    EXPECT_TRUE(is_text_refused("{\"time\": {\n\"end time\": " + value + "\n}}", {"<text>:2", "JSON"}))
        << value;
  EXPECT_TRUE(is_text_refused("{\n\"time\": {\n\"step\": 1}}", {"<text>:3: time/step", "unknown key"}));
  EXPECT_TRUE(is_text_refused("{\"dimension\": 2,\n\"dimension\": 3}", {"<text>:2", "twice"}));
  EXPECT_TRUE(is_text_refused("{\"time\": {\n\"end time\": 0,5}}", {"<text>:2", "decimal comma"}));
  EXPECT_TRUE(is_text_refused(R"({"output": {"times": ["0,5"]}})", {"decimal comma"}));
  EXPECT_TRUE(is_text_refused("{\"dimension\": 2", {"the end of the file"}));
  EXPECT_TRUE(is_text_refused("{} {}", {"expected the end"}));
  EXPECT_TRUE(is_text_refused(R"({"a": "C:\data"})", {"escape"}));
}

TEST(Syntax, RefusesInputBeyondTheLimits) {
  EXPECT_TRUE(is_text_refused(repeated("##", 1 << 20), {"at most"}));
  EXPECT_TRUE(is_text_refused(repeated("subsection a\n", 17), {"nested"}));
  EXPECT_TRUE(is_text_refused("{\"a\":" + repeated("[", 100000), {"nested"}));
  EXPECT_TRUE(is_text_refused(repeated("set a = 1\n", 10001), {"statements"}));
  EXPECT_TRUE(is_text_refused("set " + repeated("a", 101) + " = 1", {"longer"}));
}

std::string mutate(std::string text, std::mt19937& random) {
  const std::string punctuation = "\n\r \\#=,;:?()[]{}\"/^&|-.e09";
  const std::size_t at = random() % text.size(), length = 1 + random() % 12;
  switch (random() % 4) {
    case 0:
      return text.erase(at, length);
    case 1:
      return text.insert(random() % text.size(), text.substr(at, length));
    case 2:
      return text.insert(at, 1, punctuation[random() % punctuation.size()]);
    default:
      return text.replace(at, 1, 1, static_cast<char>(random()));
  }
}

TEST(Syntax, MutationsAreRefusedOrReadBack) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = trial % 2 == 0 ? sample_prm : sample_json;
    for (int count = 0; count <= trial % 3; ++count)
      text = mutate(text, random);
    std::string listing;
    try {
      listing = Sample(text).listing();
    } catch (const InputError&) {
      continue;
    }
    ASSERT_NO_THROW(EXPECT_EQ(Sample(listing).listing(), listing)) << text;
  }
}

}  // namespace
}  // namespace atwood
