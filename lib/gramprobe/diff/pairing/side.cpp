#include "gramprobe/diff/pairing/side.hpp"

#include <utility>

#include "gramprobe/analysis/lr/fallback.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::diff {

Side::Side(Language language, bool ignore_precedence)
    : language_(std::move(language)),
      ignore_precedence_(ignore_precedence),
      sets_(language_.grammar()),
      earley_(sets_),
      cyk_(grammar()),
      precedence_(sets_),
      is_used_(grammar().terminals().size()) {
  for (const Production production : grammar().productions()) {
    for (const Symbol symbol : grammar().rhs(production)) {
      if (symbol.is_terminal() && sets_.contexts().is_useful(production)) {
        is_used_[symbol.terminal()] = true;
      }
    }
  }
}

const Grammar& Side::plain_grammar() const {
  return can_forbid() ? precedence_.refinement().grammar : grammar();
}

ScannedText Side::scan(std::string_view text, Lexemes lexemes, Budget& budget) const {
  ScannedText scanned = lexicon().scan(text, lexemes);
  budget.spend(scanned.steps);
  return scanned;
}

std::optional<std::string> Side::spell(Tokens tokens, Budget& budget) const {
  return lexicon().spell(tokens, Spacing::Readable, {}, &budget);
}

Reading Side::read(std::span<const Nonterminal> starts, Tokens tokens, Budget& budget) const {
  Sentence shifted;
  if (has_fallbacks(grammar())) {
    shifted.assign(tokens.begin(), tokens.end());
    language_.lexicon().apply_fallbacks(shifted);
    tokens = shifted;
  }
  Reading best;
  for (const Nonterminal start : starts) {
    ParseResult result = earley_.parse(start, tokens, Want::Verdict, budget);
    const bool is_derived = result.verdict == Verdict::Accepted;
    if (is_derived && can_forbid()) {
      result = precedence_.parse(start, tokens, Want::Verdict, budget);
    }
    if (result.verdict != Verdict::Rejected) {
      return {.verdict = result.verdict};
    }
    if (std::pair(is_derived, result.position) > std::pair(best.is_forbidden, best.position)) {
      best = {.position = result.position, .is_forbidden = is_derived};
    }
  }
  return best;
}

ParseResult Side::parse(Nonterminal start, Tokens tokens, Budget& budget) const {
  return can_forbid() ? precedence_.parse(start, tokens, Want::Tree, budget)
                      : earley_.parse(start, tokens, Want::Tree, budget);
}

bool Side::confirms_tree(Nonterminal start, Tokens tokens, DerivationView tree, Budget& budget) const {
  return derives(grammar(), start, tree, tokens) && (!can_forbid() || precedence_.keeps(tree)) &&
         cyk_.parse(start, tokens, Want::Verdict, budget).verdict == Verdict::Accepted;
}

bool Side::confirms_rejection(Nonterminal start, Tokens tokens, Budget& budget) const {
  Verdict verdict = cyk_.parse(start, tokens, Want::Verdict, budget).verdict;
  if (verdict == Verdict::Accepted && can_forbid()) {
    verdict = grammar().sitter() != nullptr
                  ? precedence_.parse(start, tokens, Want::Verdict, budget).verdict
                  : CykParser(plain_grammar()).parse(start, tokens, Want::Verdict, budget).verdict;
  }
  return verdict == Verdict::Rejected;
}

}  // namespace gramprobe::diff
