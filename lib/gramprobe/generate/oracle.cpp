#include "gramprobe/generate/oracle.hpp"

#include "gramprobe/base/utf8.hpp"

namespace gramprobe {
namespace {

bool is_utf8(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (next_code_point(text, offset) == kInvalidCodePoint) {
      return false;
    }
  }
  return true;
}

}  // namespace

Oracle::Oracle(Language language)
    : language_(std::move(language)), sets_(language_.grammar()), parser_(sets_) {}

Validity Oracle::judge(Tokens tokens, std::uint64_t steps) const {
  Validity validity = Validity::Invalid;
  for (const Nonterminal start : grammar().starts()) {
    Budget budget(steps);
    const Verdict verdict = parser_.parse(start, tokens, Want::Verdict, budget).verdict;
    if (verdict == Verdict::Accepted && admits(start, tokens)) {
      return Validity::Valid;
    }
    if (verdict != Verdict::Rejected) {
      validity = Validity::Unknown;
    }
  }
  return validity;
}

Validity Oracle::judge_text(std::string_view text, std::uint64_t steps) const {
  if (!is_utf8(text)) {
    return Validity::Unknown;
  }
  try {
    const ScannedText scanned = lexicon().scan(text, Lexemes::Drop);
    return scanned.error_offset ? Validity::Invalid : judge(scanned.tokens, steps);
  } catch (const InputError& /*limit*/) {
    return Validity::Unknown;
  }
}

ParseResult Oracle::parse(Tokens tokens, Want want, std::uint64_t steps) const {
  std::optional<ParseResult> best;
  for (const Nonterminal start : grammar().starts()) {
    Budget budget(steps);
    ParseResult result = parser_.parse(start, tokens, want, budget);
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

bool Oracle::admits(Nonterminal /*start*/, Tokens /*sentence*/) const {
  return true;
}

}  // namespace gramprobe
