#include "support/random_grammar.hpp"

#include <cstdlib>

#include <fmt/core.h>
#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "gramprobe/grammar/wording.hpp"

namespace gramprobe::testing {
namespace {

/// Shrinks by dropping elements, down to `least` of them.
template <class Element>
rc::Gen<std::vector<Element>> vector_of(std::size_t least, std::size_t most,
                                        const rc::Gen<Element>& element) {
  const auto any_length =
      rc::gen::resize(static_cast<int>(most), rc::gen::container<std::vector<Element>>(element));
  return rc::gen::suchThat(any_length,
                           [=](const auto& all) { return all.size() >= least && all.size() <= most; });
}

rc::Gen<GrammarSketch> sketches(const GrammarShape& shape) {
  const auto symbol =
      rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, 2 * shape.rules * shape.terminals));
  return vector_of(1, shape.rules, vector_of(1, shape.alternatives, vector_of(0, shape.length, symbol)));
}

bool holds_quietly(const std::function<void(const Grammar&)>& property, const Grammar& grammar) {
  ::testing::TestPartResultArray failures;
  const ::testing::ScopedFakeTestPartResultReporter collector(&failures);
  property(grammar);
  return failures.size() == 0;
}

}  // namespace

Grammar grammar_from(const GrammarSketch& sketch, std::size_t terminals) {
  GrammarParts parts;
  for (std::size_t index = 0; index < terminals; ++index) {
    const std::string name(1, static_cast<char>('a' + index));
    parts.terminals.add({.name = name, .text = name});
  }
  for (const auto& alternatives : sketch) {
    const Nonterminal rule =
        parts.add_rule(std::string(1, static_cast<char>('A' + parts.nonterminals.size())));
    for (const auto& codes : alternatives) {
      ProductionInfo production{.lhs = rule};
      for (const std::size_t code : codes) {
        production.rhs.push_back(code % 2 == 0 ? Symbol(Terminal(code / 2 % terminals + 1))
                                               : Symbol(Nonterminal(code / 2 % sketch.size())));
      }
      parts.productions.add(production);
    }
  }
  parts.starts.emplace_back(0);
  return Grammar(std::move(parts));
}

std::string text_of(const Grammar& grammar) {
  std::string text;
  for (const Production production : grammar.productions()) {
    text += fmt::format("{}\n", shown_production(grammar, production));
  }
  return text;
}

void for_random_grammars(int cases, const GrammarShape& shape,
                         const std::function<void(const Grammar&)>& property) {
  const char* const scale = std::getenv("GRAMPROBE_PROPERTY_SCALE");
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases * (scale == nullptr ? 1 : std::atoi(scale));

  GrammarSketch smallest_failure;
  const auto testable = [&] {
    const GrammarSketch sketch = *sketches(shape);
    const GrammarSketch earlier = std::exchange(smallest_failure, sketch);  // Stays if the property throws.
    RC_ASSERT(holds_quietly(property, grammar_from(sketch, shape.terminals)));
    smallest_failure = earlier;
  };
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable(testable, rc::detail::TestMetadata(), parameters, silent);
  if (!smallest_failure.empty()) {
    const Grammar grammar = grammar_from(smallest_failure, shape.terminals);
    ADD_FAILURE() << "The property fails for\n" << text_of(grammar);
    property(grammar);
  }
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>());
}

std::vector<Sentence> all_strings(const Grammar& grammar, std::size_t longest) {
  std::vector<Sentence> strings(1);
  for (std::size_t next = 0; next < strings.size() && strings[next].size() < longest; ++next) {
    for (const Terminal terminal : grammar.terminals()) {
      if (terminal != kEndOfInput) {
        strings.push_back(strings[next]);
        strings.back().push_back(terminal);
      }
    }
  }
  return strings;
}

}  // namespace gramprobe::testing
