#include "gramprobe/diff/search/examiner.hpp"

#include <algorithm>

#include "gramprobe/generate/shrink/shrink.hpp"

namespace gramprobe::diff {
namespace {

/// What a call of a parser or the speller costs before it has read anything, and then for each token.
constexpr std::uint64_t kCallSteps = 200;
constexpr std::uint64_t kTokenSteps = 20;

}  // namespace

CauseKey key_of(const DifferenceCause& cause) {
  const bool is_token = cause.kind == DifferenceCause::Kind::Token;
  return {cause.kind, cause.rule, cause.place.begin(),
          is_token ? cause.other_place.begin() : cause.place.end()};
}

Examiner::Examiner(const GrammarPair& pair, Version version)
    : pair_(pair), version_(version), own_(pair.side(version)), other_(pair.side(other_than(version))) {}

Examiner::Translation Examiner::translate(Tokens tokens) const {
  Translation translation{.tokens = pair_.tokens().translate(version_, tokens)};
  translation.is_whole = translation.tokens.size() == tokens.size();
  return translation;
}

Examiner::Translation Examiner::scan(std::string_view text, Budget& lexing) const {
  ScannedText scanned = other_.scan(text, Lexemes::Drop, lexing);
  return {std::move(scanned.tokens), !scanned.error_offset};
}

std::optional<Reading> Examiner::rejection(Nonterminal start, const Translation& translation,
                                           Budget& budget) const {
  budget.spend(kCallSteps + kTokenSteps * translation.tokens.size());
  const Reading reading = other_.read(rivals_of(start), translation.tokens, budget);
  if (reading.verdict == Verdict::Rejected) {
    return Reading{.position = reading.position,
                   .is_forbidden = reading.is_forbidden && translation.is_whole};
  }
  if (reading.verdict == Verdict::Accepted && !translation.is_whole) {
    return Reading{.position = translation.tokens.size()};
  }
  return std::nullopt;
}

bool Examiner::find_tree(Difference& candidate, Budget& budget) const {
  ParseResult result = own_.parse(candidate.start, candidate.tokens, budget);
  candidate.derivation = std::move(result.derivation);
  budget.spend(kCallSteps + kTokenSteps * candidate.derivation.size());
  return result.verdict == Verdict::Accepted;
}

DifferenceCause Examiner::blame(const Difference& difference, const Reading& reading) const {
  if (!pair_.changes(version_).is_paired_start[difference.start]) {
    return blame_start(pair_, version_, difference.start);
  }
  if (reading.is_forbidden) {
    return blame_precedence(pair_, version_, difference);
  }
  std::call_once(harmful_are_found_, [&] { harmful_ = find_harmful_changes(pair_, version_); });
  return blame_rule(pair_, version_, harmful_, difference);
}

std::optional<Difference> Examiner::examine(Difference candidate, Budget& budget, Budget& lexing) const {
  const bool is_text = pair_.tokens().basis == ComparedAs::Text;
  if (is_text && (candidate.text || !pair_.tokens().is_one_to_one())) {
    return examine_text(std::move(candidate), budget, lexing);
  }
  const std::optional<Reading> reading = rejection(candidate.start, translate(candidate.tokens), budget);
  if (reading && is_text) {
    candidate.text = own_.spell(candidate.tokens, lexing);
    if (candidate.text) {
      return examine_text(std::move(candidate), budget, lexing);
    }
    // Code that was not followed may well give tokens for which no text is known.
    if (!pair_.is_scanner_in_doubt()) {
      return std::nullopt;
    }
  }
  if (!reading || !find_tree(candidate, budget)) {
    return std::nullopt;
  }
  candidate.position = reading->position;
  candidate.cause = blame(candidate, *reading);
  return candidate;
}

std::optional<Difference> Examiner::examine_text(Difference candidate, Budget& budget, Budget& lexing) const {
  budget.spend(kCallSteps + kTokenSteps * candidate.tokens.size());
  candidate.text = candidate.text ? candidate.text : own_.spell(candidate.tokens, lexing);
  const std::optional<Reading> reading =
      candidate.text ? rejection(candidate.start, scan(*candidate.text, lexing), budget) : std::nullopt;
  if (!reading) {
    return std::nullopt;
  }
  const Both<ScannedText> scans{pair_.side(Version::Old).scan(*candidate.text, Lexemes::Keep, lexing),
                                pair_.side(Version::New).scan(*candidate.text, Lexemes::Keep, lexing)};
  candidate.tokens = scans[version_].tokens;
  if (scans[version_].error_offset || !find_tree(candidate, budget)) {
    return std::nullopt;
  }
  const std::size_t offset = offset_of(reading->position, scans[other_than(version_)], *candidate.text);
  candidate.position = static_cast<std::size_t>(std::ranges::count_if(
      scans[version_].lexemes, [&](const Lexeme& lexeme) { return lexeme.end <= offset; }));
  std::optional<DifferenceCause> token;
  if (!own_.grammar().is_character_level() && pair_.changes(version_).is_paired_start[candidate.start]) {
    if (other_.grammar().is_character_level()) {
      token = blame_skipping(own_, *candidate.text, scans[version_], offset);
    } else if (!takes_a_change(pair_, version_, candidate.derivation) ||
               !rejection(candidate.start, translate(candidate.tokens), budget)) {
      if (budget.exhausted()) {
        return std::nullopt;  // The other grammar may only have given up on the tokens.
      }
      token = blame_token(pair_, version_, *candidate.text, scans);
    }
  }
  candidate.cause = token ? *token : blame(candidate, *reading);
  return candidate;
}

Difference Examiner::shrink(Difference difference, Budget& budget) const {
  constexpr std::uint64_t kMostTries = 2'000;
  const std::string text = difference.text.value_or("");
  const std::vector<Lexeme> lexemes =
      difference.text ? own_.lexicon().scan(text).lexemes : std::vector<Lexeme>();
  Budget lexing;  // The number of tries bounds it.
  const auto keeps_cause = [&](const Sentence& tokens, std::optional<std::string> spelling) {
    std::optional<Difference> found =
        examine({.start = difference.start, .tokens = tokens, .text = std::move(spelling)}, budget, lexing);
    if (!found || key_of(found->cause) != key_of(difference.cause)) {
      return false;
    }
    difference = std::move(*found);
    return true;
  };
  // Plain lexemes are tried first, since they are easier to read.
  const auto still_shows = [&](const TracedSample& sample) {
    if (budget.exhausted() || keeps_cause(sample.tokens, std::nullopt)) {
      return !budget.exhausted();
    }
    if (lexemes.empty() || pair_.tokens().is_one_to_one()) {
      return false;
    }
    std::vector<std::string_view> kept;
    for (const std::uint32_t origin : sample.origins) {
      const Lexeme lexeme = origin == TracedSample::kNew ? Lexeme() : lexemes[origin];
      kept.push_back(std::string_view(text).substr(lexeme.begin, lexeme.end - lexeme.begin));
    }
    return keeps_cause(sample.tokens, own_.lexicon().spell(sample.tokens, Spacing::Readable, kept)) ||
           keeps_cause(sample.tokens, own_.lexicon().spell(sample.tokens, Spacing::Tight, kept));
  };
  const Derivation whole = difference.derivation;
  still_shows(traced(own_.grammar(), whole));
  Budget tries = budget.slice(kMostTries);
  std::ignore = shrink_tree(own_.sets(), whole, tries, still_shows);
  return difference;
}

/// Where tokens are compared, `a b` and `ab` differ, but their text may not; it is then left out.
std::optional<std::string> Examiner::telling_text(const Difference& difference, Budget& budget) const {
  try {
    std::optional<std::string> text = own_.lexicon().spell(difference.tokens);
    return text && rejection(difference.start, scan(*text, budget), budget) ? text : std::nullopt;
  } catch (const LimitError&) {
    return std::nullopt;  // The scanner passes a limit, and the verdict does not need it.
  }
}

bool Examiner::confirm(Difference& difference, Budget& budget) const {
  const bool is_text = pair_.tokens().basis == ComparedAs::Text && difference.text;
  const Translation translation = is_text ? scan(*difference.text, budget) : translate(difference.tokens);
  const auto rejects = [&](Nonterminal rival) {
    return other_.confirms_rejection(rival, translation.tokens, budget);
  };
  if (!own_.confirms_tree(difference.start, difference.tokens, difference.derivation, budget) ||
      (translation.is_whole && !std::ranges::all_of(rivals_of(difference.start), rejects))) {
    return false;
  }
  difference.text = is_text ? difference.text : telling_text(difference, budget);
  return true;
}

}  // namespace gramprobe::diff
