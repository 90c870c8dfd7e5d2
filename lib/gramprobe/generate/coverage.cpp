#include "gramprobe/generate/coverage.hpp"

#include <map>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/sample/sampler.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {

void Coverage::add(DerivationView derivation) {
  for (const Production production : derivation) {
    is_used_[production] = true;
  }
}

std::size_t Coverage::total() const {
  return useful_productions(sets_).size();
}

std::vector<Production> Coverage::missing() const {
  std::vector<Production> missing = useful_productions(sets_);
  std::erase_if(missing, [&](Production production) { return is_used_[production]; });
  return missing;
}

Diagnostics Coverage::gaps() const {
  const Grammar& grammar = sets_.grammar();
  std::map<Nonterminal, std::vector<Production>> by_rule;
  for (const Production production : missing()) {
    by_rule[grammar.info(grammar.lhs(production)).rule].push_back(production);
  }
  Diagnostics gaps;
  for (const auto& [rule, productions] : by_rule) {
    gaps.push_back(gap(productions));
  }
  return gaps;
}

Diagnostic Coverage::gap(std::span<const Production> missing) const {
  constexpr std::size_t kMostMarked = 12;
  constexpr TreeSize kLargestExample{.tokens = 40, .productions = 400};
  const Grammar& grammar = sets_.grammar();
  const Production first = missing.front();
  Diagnostic gap{.code = Code::Uncovered,
                 .severity = Severity::Note,
                 .message = fmt::format("no input uses {} of {}", counted(missing.size(), "alternative"),
                                        ticked(rule_name(grammar, grammar.lhs(first))))};
  for (const Production production : missing.first(std::min(missing.size(), kMostMarked))) {
    const bool is_skipping = grammar.rhs(production).empty() && grammar.is_helper(grammar.lhs(production));
    gap.labels.push_back({grammar.info(production).span, is_skipping ? "never empty" : ""});
  }
  const TreeSize size = size_through(sets_, sets_.contexts(), {}, first);
  if (size.tokens <= kLargestExample.tokens && size.productions <= kLargestExample.productions) {
    const Sentence example = yield_of(grammar, shortest_through(sets_, {}, first));
    gap.notes.push_back({.text = "the first is used by " + ticked(shown_tokens(grammar, example))});
  }
  return gap;
}

}  // namespace gramprobe
