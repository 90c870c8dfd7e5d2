#include "gramprobe/diff/pairing/grammar_pair.hpp"

#include <algorithm>
#include <set>

#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/lower/sitter_grammar.hpp"

namespace gramprobe::diff {

GrammarPair::GrammarPair(const Language& before, const Language& after, bool ignore_precedence)
    : before_(before, ignore_precedence),
      after_(after, ignore_precedence),
      tokens_(pair_tokens(sides_)),
      changes_(pair_rules(sides_, tokens_)) {}

bool GrammarPair::is_scanner_in_doubt() const {
  return std::ranges::any_of(kVersions, [&](Version version) {
    return std::ranges::count(side(version).language().assumptions(), Assumption::About::Text,
                              &Assumption::about) > 0;
  });
}

bool GrammarPair::is_steered_alike() const {
  const auto steering = [&](Version version) {
    const Grammar& grammar = side(version).grammar();
    std::set<std::pair<std::string, std::string>> fallbacks;
    for (const TerminalInfo& token : grammar.parts().terminals) {
      if (token.fallback || token.is_wildcard) {
        fallbacks.emplace(
            token.name, (token.is_wildcard ? "*" : "") + grammar.name(token.fallback.value_or(kEndOfInput)));
      }
    }
    return std::pair(fallbacks, grammar.sitter() != nullptr ? grammar.sitter()->digest : Digest());
  };
  return steering(Version::Old) == steering(Version::New);
}

bool GrammarPair::is_unchanged() const {
  const Grammar& before = marked_grammar(before_.grammar());
  const Grammar& after = marked_grammar(after_.grammar());
  const auto same_symbol = [&](Symbol left, Symbol right) {
    if (left.is_nonterminal() || right.is_nonterminal()) {
      return left == right;
    }
    const TerminalInfo& one = before.info(left.terminal());
    const TerminalInfo& another = after.info(right.terminal());
    const bool is_no_input = one.kind == TerminalInfo::Kind::Error || one.kind == TerminalInfo::Kind::End;
    return (is_no_input ? another.kind == one.kind
                        : tokens_.partners.before[left.terminal()] == right.terminal()) &&
           one.precedence == another.precedence;
  };
  const auto same_production = [&](const ProductionInfo& left, const ProductionInfo& right) {
    return left.lhs == right.lhs && left.precedence == right.precedence && left.glr == right.glr &&
           left.is_guarded == right.is_guarded && std::ranges::equal(left.rhs, right.rhs, same_symbol);
  };
  const auto same_start = [&](Nonterminal start) {
    return changes_.before.is_paired_start[start] && changes_.before.rival_starts[start].front() == start;
  };
  return tokens_.is_one_to_one() && is_steered_alike() &&
         before.precedence_style() == after.precedence_style() && before.lr() == after.lr() &&
         before.starts().size() == after.starts().size() &&
         std::ranges::all_of(before.starts(), same_start) &&
         std::ranges::equal(before.parts().productions, after.parts().productions, same_production);
}

}  // namespace gramprobe::diff
