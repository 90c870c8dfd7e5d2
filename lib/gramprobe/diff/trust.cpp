#include "gramprobe/diff/trust.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <fmt/core.h>

#include "gramprobe/analysis/lr/fallback.hpp"

namespace gramprobe::diff {
namespace {

using About = Assumption::About;

bool agree_on(About about, const Both<const Language*>& languages) {
  return std::ranges::equal(assumptions_about(about, languages.before->assumptions()),
                            assumptions_about(about, languages.after->assumptions()), {},
                            &Assumption::evidence, &Assumption::evidence);
}

std::optional<std::string> changed_unseen(const GrammarPair& pair, LanguageVerdict verdict) {
  const Both<const Language*> languages{&pair.side(Version::Old).language(),
                                        &pair.side(Version::New).language()};
  if (!agree_on(About::Rules, languages)) {
    return "a predicate or exception that is not followed, or what it may depend on, has changed";
  }
  const bool is_same_text =
      pair.tokens().is_same_scanner && agree_on(About::Text, languages) &&
      languages.before->syntax().lexical.program == languages.after->syntax().lexical.program;
  if (pair.tokens().basis == ComparedAs::Text && pair.is_scanner_in_doubt() && !is_same_text) {
    return "the scanner, or code that steers it, has changed, and not all of it is followed";
  }
  const bool falls_back =
      has_fallbacks(languages.before->grammar()) || has_fallbacks(languages.after->grammar());
  if (falls_back && !pair.is_unchanged()) {
    return "where a token falls back depends on the whole table, which has changed";
  }
  if (!pair.is_steered_alike()) {
    return "what tree-sitter's parser accepts also depends on `prec` and on its lexer's states, and no proof "
           "covers those";
  }
  if (verdict != LanguageVerdict::Same && languages.after->syntax().lexical.lexing == Lexing::Contextual) {
    return "with contextual lexing, a change in what can come next can change how any text is scanned";
  }
  return std::nullopt;
}

}  // namespace

Assumptions settle_trust(const GrammarPair& pair, Comparison& comparison) {
  const std::optional<std::string> doubt = changed_unseen(pair, comparison.verdict);
  if (doubt && (comparison.is_superset || comparison.is_subset)) {
    if (comparison.verdict != LanguageVerdict::Different) {
      comparison.withheld =
          fmt::format("{} as far as the files are followed, but {}",
                      comparison.verdict == LanguageVerdict::Same
                          ? "the same"
                          : (comparison.is_superset ? "nothing is lost" : "nothing is gained"),
                      *doubt);
      comparison.verdict = LanguageVerdict::Unknown;
    }
    comparison.is_superset = comparison.is_subset = false;
    comparison.proof.clear();
  }
  Assumptions assumptions;
  for (const Version version : {Version::New, Version::Old}) {
    for (const Assumption& each : pair.side(version).language().assumptions()) {
      // With an unchanged scanner, a proof is about all strings of tokens, whichever of them it gives.
      const bool is_needless = each.about == About::Text && comparison.verdict == LanguageVerdict::Same;
      if (!is_needless && std::ranges::count(assumptions, each.clause, &Assumption::clause) == 0) {
        assumptions.push_back(each);
      }
    }
  }
  return assumptions;
}

}  // namespace gramprobe::diff
