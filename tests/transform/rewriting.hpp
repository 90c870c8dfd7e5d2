/// Workbenches made from inline grammars, and read back as text.
#pragma once

#include <string>
#include <string_view>

#include "gramprobe/transform/splice.hpp"
#include "support/inline_grammar.hpp"

namespace gramprobe::testing {

/// A grammar and its workbench, for a test to apply one rewrite to.
struct Rewriting {
  explicit Rewriting(std::string_view text) : language(language_of(text)), bench(workbench_for(language)) {}

  [[nodiscard]] Symbol symbol(const std::string& name) const {
    return bench.original->find(name).value_or(Symbol());
  }
  [[nodiscard]] Nonterminal rule(const std::string& name) const { return symbol(name).nonterminal(); }
  [[nodiscard]] Forms& forms(const std::string& name) { return bench.rules[rule(name)].forms; }

  /// The file as it now stands.
  [[nodiscard]] std::string text() const { return splice_rules(language, bench).text; }

  Language language;
  Workbench bench;
  Budget budget;
};

}  // namespace gramprobe::testing
