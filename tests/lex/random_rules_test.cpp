/// Random sets of tiny rules over three letters, where tokens glue and shadow each other all the time.
#include <algorithm>
#include <array>
#include <regex>
#include <utility>

#include <gtest/gtest.h>

#include "gramprobe/base/words.hpp"
#include "lex/scanning.hpp"

namespace gramprobe::testing {
namespace {

/// Letters are written as sets, which ANTLR and `std::regex` read alike.
std::string random_pattern(Random& random, std::size_t depth) {
  constexpr std::array<std::string_view, 5> kSets{"[a]", "[b]", "[c]", "[ab]", "[bc]"};
  switch (depth == 0 ? 0 : random.below(5)) {
    case 0:
      return std::string(random.pick(kSets));
    case 1: {
      const std::string first = random_pattern(random, depth - 1);
      return "(" + first + "|" + random_pattern(random, depth - 1) + ")";
    }
    case 2: {
      const std::string item(random.pick(kSets));
      return item + random.pick(std::string_view("*+?"));
    }
    default: {
      const std::string first = random_pattern(random, depth - 1);
      return first + random_pattern(random, depth - 1);
    }
  }
}

std::string random_text(Random& random) {
  std::string text(random.below(9), ' ');
  for (char& letter : text) {
    letter = random.pick(std::string_view("abc"));
  }
  return text;
}

/// Tries every rule on every prefix, longest first.
std::string scanned_naively(const std::vector<std::regex>& rules, const std::string& text) {
  std::vector<std::string> words;
  for (std::size_t begin = 0, end = text.size(); begin < text.size();) {
    const std::string prefix = text.substr(begin, end - begin);
    const auto rule =
        std::ranges::find_if(rules, [&](const std::regex& each) { return std::regex_match(prefix, each); });
    if (prefix.empty()) {
      words.push_back("!" + std::to_string(begin));
      break;
    }
    if (rule == rules.end()) {
      --end;
    } else {
      words.push_back("T" + std::to_string(rule - rules.begin()));
      begin = std::exchange(end, text.size());
    }
  }
  return joined(words, " ");
}

std::string random_commands(Random& random) {
  constexpr std::array<std::string_view, 12> kCommands{"",
                                                       "",
                                                       "",
                                                       "",
                                                       "",
                                                       " -> skip",
                                                       " -> more",
                                                       " -> pushMode(M)",
                                                       " -> popMode",
                                                       " -> skip, mode(M)",
                                                       " -> more, mode(DEFAULT_MODE)",
                                                       " EOF"};
  return std::string(random.pick(kCommands));
}

TEST(RandomRules, ScanAsANaiveScannerDoes) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::string rules;
    std::vector<std::regex> regexes;
    while (regexes.size() < 4) {
      const std::string pattern = random_pattern(random, 2);
      rules += "T" + std::to_string(regexes.size()) + " : " + pattern + ";\n";
      regexes.emplace_back(pattern);
    }
    const Language language = lexer_of(rules);
    for (int round = 0; round < 20; ++round) {
      const std::string text = random_text(random);
      ASSERT_EQ(scanned(language, text), scanned_naively(regexes, text)) << rules << text;
    }
  }
}

/// The tokens come from scanning a text, so they have a spelling.
TEST(RandomRules, SpellWhatScansBackAndRarelyGiveUp) {
  std::size_t tries = 0;
  std::size_t failures = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::string rules;
    for (int rule = 0; rule < 8; ++rule) {
      rules += (rule == 5 ? "mode M; T" : "T") + std::to_string(rule) + " : " + random_pattern(random, 2);
      rules += random_commands(random) + ";\n";
    }
    const Language language = lexer_of(rules);
    const Lexicon& lexicon = language.lexicon();
    for (int round = 0; round < 20; ++round) {
      std::string text = random_text(random);
      const ScannedText original = lexicon.scan(text);
      if (original.error_offset) {
        continue;
      }
      ++tries;
      if (!lexicon.spell_randomly(original.tokens, round % 2 == 0 ? Spacing::Tight : Spacing::Varied, random,
                                  text)) {
        ++failures;
        continue;
      }
      const ScannedText again = lexicon.scan(text);
      ASSERT_TRUE(!again.error_offset && again.tokens == original.tokens) << rules << text;
    }
  }
  EXPECT_GT(tries, 1500U);
  EXPECT_LT(failures * 50, tries) << failures << " of " << tries;
}

}  // namespace
}  // namespace gramprobe::testing
