#include "gramprobe/fuzz/findings.hpp"

#include <array>

#include "gramprobe/generate/sample/sampler.hpp"

namespace gramprobe {
namespace {

/// A shrunk input with so many tokens more than its suspect needs fails for its size.
constexpr std::size_t kLongInput = 24;

ErrorSite error_site_of(Tokens tokens, std::size_t position) {
  return {position > 0 ? tokens[position - 1] : kEndOfInput,
          position < tokens.size() ? tokens[position] : kEndOfInput};
}

bool fails_alike(const FuzzFinding& finding, Failure failure, const Reaction& reaction) {
  return finding.failure == failure && finding.reaction.manner == reaction.manner;
}

bool is_same_bug(const FuzzFinding& known, const FuzzFinding& other) {
  if (!fails_alike(known, other.failure, other.reaction)) {
    return false;
  }
  if (known.text == other.text || (!known.is_repeatable && !other.is_repeatable)) {
    return true;
  }
  if (known.trigger != other.trigger || known.odd_token != other.odd_token) {
    return false;
  }
  const auto is_known = [&](ErrorSite site) { return known.error_sites.contains(site); };
  return known.trigger != Trigger::Structure || known.suspect == other.suspect ||
         std::ranges::any_of(other.error_sites, is_known);
}

}  // namespace

Code code_of(Failure failure) {
  constexpr std::array kCodes{Code::RejectsValid, Code::AcceptsInvalid, Code::Crash, Code::Hang};
  return kCodes.at(static_cast<std::size_t>(failure));
}

std::optional<Failure> failure_of(const Reaction& reaction, bool is_valid) {
  switch (reaction.kind) {
    case Reaction::Kind::Accepted:
      return is_valid ? std::nullopt : std::optional(Failure::AcceptsInvalid);
    case Reaction::Kind::Rejected:
      return is_valid ? std::optional(Failure::RejectsValid) : std::nullopt;
    case Reaction::Kind::Crashed:
      return Failure::Crash;
    case Reaction::Kind::Hung:
      return Failure::Hang;
    default:
      return std::nullopt;
  }
}

bool FindingList::add(const Reduction& reduction, const Reaction& reaction, bool is_valid,
                      bool is_repeatable) {
  FuzzFinding finding{.failure = failure_of(reaction, is_valid).value(),
                      .reaction = reaction,
                      .text = reduction.text,
                      .is_valid = is_valid,
                      .is_repeatable = is_repeatable,
                      .odd_token = reduction.odd_token};
  explain(finding, reduction);
  review_suspects();
  return merge(std::move(finding));
}

void FindingList::explain(FuzzFinding& finding, const Reduction& reduction) const {
  const Grammar& grammar = oracle_.grammar();
  const ScannedText scanned = oracle_.lexicon().scan(finding.text, Lexemes::Drop);
  finding.tokens = scanned.tokens;
  if (scanned.error_offset) {
    finding.trigger = Trigger::Lexeme;
    return;
  }
  finding.parse = oracle_.parse(finding.tokens, Want::Tree);
  if (finding.parse.verdict == Verdict::Accepted) {
    finding.suspect = record_.suspect(finding.parse.derivation);
  } else if (finding.parse.verdict == Verdict::Rejected) {
    finding.error_sites.insert(error_site_of(finding.tokens, finding.parse.position));
    if (const std::optional<TestInput> nearest = nearest_sentence(oracle_, finding.tokens)) {
      finding.suspect = production_around(grammar, nearest->sample.derivation, *nearest->edit);
    }
  }
  const Production production =
      finding.suspect.value_or(oracle_.sets().yields().best_production(grammar.starts().front()));
  const TreeSize needed = size_through(oracle_.sets(), oracle_.sets().contexts(), {}, production);
  if (reduction.odd_token) {
    finding.trigger = Trigger::Lexeme;
  } else if (reduction.needs_its_spacing) {
    finding.trigger = Trigger::Spacing;
  } else if (finding.tokens.size() > needed.tokens + kLongInput) {
    finding.trigger = Trigger::Size;
  } else if (is_trailing(finding.tokens, finding.parse)) {
    finding.trigger = Trigger::Trailing;
    finding.suspect =
        oracle_.parse(Tokens(finding.tokens).first(finding.parse.position), Want::Tree).derivation.at(0);
  }
}

bool FindingList::is_trailing(Tokens tokens, const ParseResult& rejection) const {
  return rejection.verdict == Verdict::Rejected &&
         oracle_.judge(tokens.first(rejection.position)) == Validity::Valid;
}

bool FindingList::merge(FuzzFinding finding) {
  const auto known =
      std::ranges::find_if(findings_, [&](const FuzzFinding& each) { return is_same_bug(each, finding); });
  if (known == findings_.end()) {
    findings_.push_back(std::move(finding));
    return true;
  }
  if (finding.text.size() < known->text.size()) {
    std::swap(finding, *known);
  }
  known->inputs += finding.inputs;
  known->error_sites.merge(finding.error_sites);
  return false;
}

void FindingList::review_suspects() {
  for (FuzzFinding& finding : std::exchange(findings_, {})) {
    if (finding.parse.verdict == Verdict::Accepted) {
      finding.suspect = record_.suspect(finding.parse.derivation);
    }
    merge(std::move(finding));
  }
}

FuzzFinding* FindingList::likely_bug(const TestInput& input, const Reaction& reaction,
                                     const std::function<bool()>& passes_when_plain) {
  const Sentence tokens = input.tokens();
  const ParseResult parse =
      input.is_valid() ? ParseResult{Verdict::Accepted} : oracle_.parse(tokens, Want::Verdict);
  const auto shows = [&](const FuzzFinding& finding) {
    if (!fails_alike(finding, failure_of(reaction, input.is_valid()).value(), reaction)) {
      return false;
    }
    switch (finding.trigger) {
      case Trigger::Size:
        return tokens.size() >= finding.tokens.size();
      case Trigger::Trailing:
        return is_trailing(tokens, parse);
      case Trigger::Structure:
        if (finding.is_valid && finding.suspect) {
          return std::ranges::count(input.sample.derivation, *finding.suspect) > 0;
        }
        return parse.verdict == Verdict::Rejected &&
               finding.error_sites.contains(error_site_of(tokens, parse.position));
      default:
        return passes_when_plain();
    }
  };
  const auto found = std::ranges::find_if(findings_, shows);
  return found == findings_.end() ? nullptr : &*found;
}

std::vector<FuzzFinding> FindingList::take() {
  review_suspects();
  return std::move(findings_);
}

}  // namespace gramprobe
