#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "gramprobe/read/language.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe::testing {
namespace {

/// A file of one rule, with `@` for its body.
struct Sample {
  Notation notation;
  std::string file;
  std::string call = "s";
};

std::vector<Sample> samples() {
  return {{Notation::Textbook, "s -> @\n"},
          {Notation::W3c, "s ::= @\n"},
          {Notation::Iso, "s = @ ;\n"},
          {Notation::Wirth, "s = @ .\n"},
          {Notation::Abnf, "s = @\n"},
          {Notation::Pgen, "s: @\n"},
          {Notation::Antlr, "grammar G; s : @ ;\n"},
          {Notation::Bison, "%%\ns : @ ;\n"},
          {Notation::Gbnf, "s ::= @\n"},
          {Notation::Lark, "s: @\n"},
          {Notation::Javacc, "void s() : {} { @ }\n", "s()"},
          {Notation::Coco, "COMPILER s PRODUCTIONS s = @ . END s.\n"}};
}

Rule rule_with_body(Sample sample, const std::string& body) {
  sample.file.replace(sample.file.find('@'), 1, body);
  return read_language(sample.file, "inline", {.notation = std::string(name_of(sample.notation))})
      .syntax()
      .rules.front();
}

std::string around_s(const Sample& sample, const Delimiters& sign) {
  return std::string(sign.open) + sample.call + std::string(sign.close);
}

TEST(Traits, EachNotationIsFoundByItsName) {
  for (const Sample& sample : samples()) {
    EXPECT_EQ(notation_named(traits_of(sample.notation).name), sample.notation);
  }
}

TEST(Traits, EachReaderUnderstandsThePunctuationOfItsRow) {
  for (const Sample& sample : samples()) {
    const NotationTraits& traits = traits_of(sample.notation);
    const std::string body = sample.call + std::string(traits.concatenation) + sample.call + " " +
                             std::string(traits.bar) + " " + sample.call;
    const Rule rule = rule_with_body(sample, body);
    ASSERT_EQ(rule.alternatives.size(), 2U) << traits.name;
    EXPECT_EQ(rule.alternatives[0].body.items.size(), 2U) << traits.name;
  }
}

void expect_repeat(const Sample& sample, const Delimiters& sign, std::uint32_t least, std::uint32_t most) {
  const Expression body = rule_with_body(sample, around_s(sample, sign)).alternatives.front().body;
  EXPECT_EQ(std::tuple(body.kind, body.least, body.most), std::tuple(Expression::Kind::Repeat, least, most))
      << sample.file << around_s(sample, sign);
}

TEST(Traits, EachReaderUnderstandsTheOperatorsOfItsRow) {
  for (const Sample& sample : samples()) {
    if (const std::optional<EbnfOperators>& operators = traits_of(sample.notation).operators) {
      expect_repeat(sample, operators->option, 0, 1);
      expect_repeat(sample, operators->star, 0, kUnbounded);
      if (operators->plus) {
        expect_repeat(sample, *operators->plus, 1, kUnbounded);
      }
    }
  }
}

}  // namespace
}  // namespace gramprobe::testing
