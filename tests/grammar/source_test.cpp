#include "gramprobe/grammar/source.hpp"

#include <gtest/gtest.h>

namespace gramprobe {
namespace {

TEST(Source, CountsColumnsInCharactersAlongALongLine) {
  constexpr std::string_view kWide = "漢";
  constexpr std::size_t kCharacters = 2048;
  std::string line;
  for (std::size_t count = 0; count < kCharacters; ++count) {
    line += kWide;
  }
  const Source source("", "é\r\n" + line + "\nx");
  for (std::size_t count = 0; count <= kCharacters; ++count) {
    const LineColumn place = source.locate(source.line_start(2) + count * kWide.size());
    ASSERT_EQ(place.line, 2);
    ASSERT_EQ(place.column, count + 1);
  }
  EXPECT_EQ(source.line_text(1), "é");
  EXPECT_EQ(source.line_text(2), line);
  EXPECT_EQ(source.line_text(3), "x");
}

}  // namespace
}  // namespace gramprobe
