#include "gramprobe/fuzz/patterns.hpp"

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

bool matches_text(const TextPattern& pattern, std::string_view text) {
  if (text == pattern.cure || text.size() < pattern.least_length ||
      (pattern.exactly && text != *pattern.exactly)) {
    return false;
  }
  std::size_t met = 0;
  for (std::size_t offset = 0; offset < text.size() && met < pattern.marks.size();) {
    met += mark_of(next_code_point(text, offset)) == pattern.marks[met] ? 1U : 0U;
  }
  return met == pattern.marks.size();
}

/// Among the nodes [begin, end).
std::vector<std::size_t> victims_in(const TreePattern& pattern, DerivationView derivation, std::size_t begin,
                                    std::size_t end) {
  std::map<Production, std::size_t> lacking = pattern.needs;
  std::vector<std::size_t> victims;
  for (std::size_t node = begin; node < end; ++node) {
    if (const auto need = lacking.find(derivation[node]); need != lacking.end() && --need->second == 0) {
      lacking.erase(need);
    }
    if (derivation[node] == pattern.victim && !lacking.contains(pattern.victim)) {
      victims.push_back(node);
    }
  }
  return lacking.empty() ? victims : std::vector<std::size_t>();
}

bool has_same_lexemes(std::span<const WrittenToken> left, std::span<const WrittenToken> right) {
  return std::ranges::equal(left, right, {}, &WrittenToken::lexeme, &WrittenToken::lexeme);
}

}  // namespace

char32_t mark_of(char32_t character) {
  if (character >= kNonAsciiMark) {
    return kNonAsciiMark;
  }
  const bool is_white = character == '\t' || character == '\n' || character == '\r';
  return (character < ' ' && !is_white) || character == '\x7F' ? kControlMark : character;
}

std::set<CauseId> KnownPatterns::take_out(Draft& draft, const std::set<CauseId>* only) const {
  constexpr int kMostPasses = 3;  // One cure can bring in another cause, and two could do so for ever.
  std::set<CauseId> met;
  bool has_changed = true;
  for (int pass = 0; pass < kMostPasses && std::exchange(has_changed, false); ++pass) {
    for (const auto& [cause, pattern] : patterns_) {
      if ((only == nullptr || only->contains(cause)) &&
          std::visit([&](const auto& each) { return cure(each, draft); }, pattern)) {
        met.insert(cause);
        has_changed = true;
      }
    }
  }
  return met;
}

bool KnownPatterns::cure(const TreePattern& pattern, Draft& draft) const {
  if (std::ranges::count(draft.derivation, pattern.victim) == 0) {
    return false;
  }
  const std::vector<Extent> extents = extents_of(drafter_.grammar(), draft.derivation);
  std::map<std::size_t, const Draft*> parts;
  for (std::size_t node = 0; node < extents.size();) {
    if (drafter_.grammar().lhs(draft.derivation[node]) != pattern.scope) {
      ++node;
      continue;
    }
    for (const std::size_t victim : victims_in(pattern, draft.derivation, node, extents[node].end)) {
      parts.emplace(victim, &pattern.cure);
    }
    node = extents[node].end;
  }
  if (parts.empty()) {
    return false;
  }
  Draft cured = drafter_.grafted(draft, parts);
  if (has_same_lexemes(cured.tokens, draft.tokens)) {
    return false;
  }
  draft = std::move(cured);
  return true;
}

bool KnownPatterns::cure(const TextPattern& pattern, Draft& draft) const {
  bool has_changed = false;
  const auto cure_all = [&](WrittenTokens& tokens) {
    Terminal previous = kEndOfInput;
    for (WrittenToken& token : tokens) {
      if (pattern.token.value_or(token.terminal) == token.terminal &&
          pattern.previous.value_or(previous) == previous &&
          matches_text(pattern, pattern.is_gap ? token.gap.value_or(drafter_.usual_gap()) : token.lexeme)) {
        (pattern.is_gap ? token.gap.emplace() : token.lexeme) = pattern.cure;
        has_changed = true;
      }
      previous = token.terminal;
    }
  };
  cure_all(draft.tokens);
  if (draft.flaw) {
    cure_all(draft.flaw->inserted);
  }
  return has_changed;
}

}  // namespace gramprobe
