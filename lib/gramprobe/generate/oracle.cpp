#include "gramprobe/generate/oracle.hpp"

#include <algorithm>

#include "gramprobe/analysis/lr/fallback.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/parse/javacc/javacc_parser.hpp"

namespace gramprobe {
namespace {

bool is_utf8(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (static_cast<unsigned char>(text[offset]) < 0x80) {
      ++offset;
    } else if (next_code_point(text, offset) == kInvalidCodePoint) {
      return false;
    }
  }
  return true;
}

}  // namespace

Oracle::Oracle(Language language)
    : language_(std::move(language)),
      sets_(language_.grammar()),
      parser_(sets_),
      precedence_(sets_),
      heeds_precedence_(precedence_.can_rule_out_sentences()),
      javacc_(JavaccParser::of(language_)) {}

/// Bison's own table is the quick way to say yes. Only Earley's parser may say no.
Verdict Oracle::verdict(Nonterminal start, Tokens tokens, std::uint64_t steps, Budget* tally) const {
  const auto ask = [&](const auto& parser, Want want) {
    Budget budget(steps);
    const Verdict answer = parser.parse(start, tokens, want, budget).verdict;
    if (tally != nullptr) {
      tally->spend(budget.spent());
    }
    return answer;
  };
  if (javacc_) {
    Budget budget(steps);
    const DescentResult run = javacc_->parse(start, tokens, budget);
    if (tally != nullptr) {
      tally->spend(budget.spent());
    }
    if (run.surely_accepts()) {
      return Verdict::Accepted;
    }
    const bool is_invalid =
        run.surely_rejects() && !run.returns_at && ask(parser_, Want::Verdict) == Verdict::Rejected;
    return is_invalid ? Verdict::Rejected : Verdict::GaveUp;
  }
  if (heeds_precedence_ && ask(precedence_, Want::Verdict) == Verdict::Accepted) {
    return Verdict::Accepted;
  }
  const Verdict plain = ask(parser_, Want::Verdict);
  return heeds_precedence_ && plain == Verdict::Accepted ? ask(precedence_, Want::Tree) : plain;
}

Validity Oracle::judge(Tokens tokens, std::uint64_t steps, Budget* tally) const {
  Validity validity = Validity::Invalid;
  for (const Nonterminal start : grammar().starts()) {
    const Verdict answer = verdict(start, tokens, steps, tally);
    if (answer == Verdict::Accepted) {
      return Validity::Valid;
    }
    if (answer == Verdict::GaveUp) {
      validity = Validity::Unknown;
    }
  }
  if (validity == Validity::Invalid && has_fallbacks(grammar())) {
    Sentence shifted(tokens.begin(), tokens.end());
    return lexicon().apply_fallbacks(shifted) ? Validity::Unknown : validity;
  }
  return validity;
}

Validity Oracle::judge_text(std::string_view text, std::uint64_t steps, Budget* tally) const {
  if (!is_utf8(text)) {
    return Validity::Unknown;
  }
  try {
    const ScannedText scanned = lexicon().scan(text, Lexemes::Drop);
    if (scanned.error_offset && may_stop_within(scanned.tokens, steps)) {
      return Validity::Unknown;
    }
    const Validity validity = scanned.error_offset ? Validity::Invalid : judge(scanned.tokens, steps, tally);
    if (validity == Validity::Valid && !constraints_.empty() && !meets_constraints(text, steps)) {
      return Validity::Unknown;
    }
    // The scanner looks for a reading that the rules derive, so only the lack of one is certain.
    const bool has_reading = !scanned.assumed.empty() && !scanned.error_offset &&
                             parse(scanned.tokens, Want::Verdict, steps).verdict != Verdict::Rejected;
    // Many programs drop a byte-order mark before they scan, as `parse` does.
    const bool is_doubtful = scanned.has_given_up || text.starts_with("\xEF\xBB\xBF");
    return has_reading || (is_doubtful && validity == Validity::Invalid) ? Validity::Unknown : validity;
  } catch (const LimitError&) {
    return Validity::Unknown;
  }
}

bool Oracle::meets_constraints(std::string_view text, std::uint64_t steps) const {
  const ScannedText scanned = lexicon().scan(text);
  const ParseResult result = parse(scanned.tokens, Want::Tree, steps);
  Random any(0);
  return result.verdict == Verdict::Accepted &&
         constraints_.breaches(result.derivation, text, scanned.lexemes, any).empty();
}

ParseResult Oracle::parse_phrase(Nonterminal symbol, Tokens tokens) const {
  Budget budget(kUsualSteps);
  return parser_.parse(symbol, tokens, Want::Tree, budget);
}

ParseResult Oracle::parse(Tokens tokens, Want want, std::uint64_t steps) const {
  std::optional<ParseResult> best;
  for (const Nonterminal start : grammar().starts()) {
    Budget budget(steps);
    const bool has_precedence_tree = heeds_precedence_ && admits(start, tokens, steps);
    ParseResult result = has_precedence_tree ? precedence_.parse(start, tokens, want, budget)
                                             : parser_.parse(start, tokens, want, budget);
    if (result.verdict == Verdict::Accepted) {
      return result;
    }
    if (!best || result.verdict == Verdict::GaveUp ||
        (best->verdict == Verdict::Rejected && result.position > best->position)) {
      best = std::move(result);
    }
  }
  return *best;
}

/// JavaCC's parser never sees the text after the last token that it asks for.
bool Oracle::may_stop_within(Tokens tokens, std::uint64_t steps) const {
  return javacc_ && std::ranges::any_of(grammar().starts(), [&](Nonterminal start) {
           Budget budget(steps);
           const DescentResult run = javacc_->parse(start, tokens, budget);
           return run.returns_at || run.code || run.has_given_up;
         });
}

bool Oracle::surely_admits(Nonterminal start, Tokens sentence) const {
  Budget budget(kUsualSteps);
  return javacc_ ? javacc_->parse(start, sentence, budget).surely_accepts() : admits(start, sentence);
}

bool Oracle::admits(Nonterminal start, Tokens sentence, std::uint64_t steps) const {
  Budget budget(steps);
  if (javacc_) {
    return javacc_->parse(start, sentence, budget).can_accept;
  }
  return !heeds_precedence_ ||
         precedence_.parse(start, sentence, Want::Verdict, budget).verdict == Verdict::Accepted;
}

}  // namespace gramprobe
