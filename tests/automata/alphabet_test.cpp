#include "gramprobe/automata/alphabet.hpp"

#include <algorithm>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/base/random.hpp"

namespace gramprobe::testing {
namespace {

using ::testing::ElementsAre;

Alphabet alphabet_for(const std::vector<CharSet>& sets) {
  IdVector<CharSetId, CharSet> numbered;
  for (const CharSet& set : sets) {
    numbered.add(set);
  }
  return {numbered, [](CharSetId, std::size_t) {}};
}

CharSet random_letters(Random& random) {
  CharSet letters;
  for (char32_t letter = 'a'; letter <= 'h'; ++letter) {
    if (random.one_in(2)) {
      letters.add(letter, letter);
    }
  }
  return letters;
}

TEST(Alphabet, NumbersClassesByFirstCharacter) {
  CharSet hexadecimal('a', 'f');
  hexadecimal.add('0', '9');
  const Alphabet alphabet = alphabet_for({CharSet('a', 'z'), hexadecimal});
  ASSERT_EQ(alphabet.classes().size(), 5);
  EXPECT_EQ(alphabet.members(CharClass(2)), CharSet('0', '9'));
  EXPECT_EQ(alphabet.members(CharClass(3)), CharSet('a', 'f'));
  EXPECT_EQ(alphabet.members(CharClass(4)), CharSet('g', 'z'));
  EXPECT_THAT(alphabet.classes_in(CharSetId(1)), ElementsAre(CharClass(2), CharClass(3)));
  EXPECT_EQ(alphabet.class_of('_'), kUnmatchedClass);
}

TEST(Alphabet, TakesWholeCharactersAndNoSetHoldsABadByte) {
  const Alphabet alphabet = alphabet_for({CharSet::any()});
  std::size_t offset = 0;
  EXPECT_EQ(alphabet.take("é\xFF", offset), alphabet.class_of('a'));
  EXPECT_EQ(offset, 2);
  EXPECT_EQ(alphabet.take("é\xFF", offset), kUnmatchedClass);
}

TEST(Alphabet, CharactersShareAClassExactlyIfNoSetTellsThemApart) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    const std::vector<CharSet> sets{random_letters(random), random_letters(random), random_letters(random)};
    const Alphabet alphabet = alphabet_for(sets);
    for (char32_t one = 'a'; one <= 'i'; ++one) {
      for (char32_t other = 'a'; other < one; ++other) {
        const auto parts = [&](const CharSet& set) { return set.contains(one) != set.contains(other); };
        EXPECT_EQ(alphabet.class_of(one) == alphabet.class_of(other), std::ranges::none_of(sets, parts))
            << "round " << round;
      }
    }
  }
}

}  // namespace
}  // namespace gramprobe::testing
