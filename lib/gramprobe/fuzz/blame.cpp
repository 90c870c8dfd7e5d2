#include "gramprobe/fuzz/blame.hpp"

#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe {
namespace {

/// Edits that might mend `tokens`, the likeliest first.
std::vector<Edit> possible_mends(Tokens tokens, const ParseResult& rejection) {
  constexpr std::size_t kMostExpected = 40;
  const std::size_t at = rejection.position;
  const Tokens expected =
      Tokens(rejection.expected).first(std::min(rejection.expected.size(), kMostExpected));
  std::vector<Edit> mends;
  for (std::size_t end = at; end <= std::min(at + 1, tokens.size()); ++end) {
    for (const Terminal token : expected) {
      if (token != kEndOfInput) {
        mends.push_back({Edit::Kind::Add, at, end, {token}});
      }
    }
    if (end > at) {
      mends.push_back({Edit::Kind::Drop, at, end});
    }
  }
  if (at > 0) {
    mends.push_back({Edit::Kind::Drop, at - 1, at});
  }
  return mends;
}

}  // namespace

std::optional<TestInput> nearest_sentence(const Oracle& oracle, Tokens tokens) {
  const ParseResult rejection = oracle.parse(tokens, Want::Tree);
  if (rejection.verdict != Verdict::Rejected) {
    return std::nullopt;
  }
  for (const Edit& mend : possible_mends(tokens, rejection)) {
    Sentence mended = edited(tokens, mend);
    ParseResult result = oracle.parse(mended, Want::Tree);
    if (result.verdict == Verdict::Accepted) {
      const Tokens removed = tokens.subspan(mend.begin, mend.end - mend.begin);
      return TestInput{.sample = {std::move(result.derivation), std::move(mended)},
                       .edit = Edit{Edit::Kind::Replace,
                                    mend.begin,
                                    mend.begin + mend.inserted.size(),
                                    {removed.begin(), removed.end()}}};
    }
  }
  return std::nullopt;
}

Production production_around(const Grammar& grammar, DerivationView derivation, const Edit& edit) {
  const std::vector<Extent> extents = extents_of(grammar, derivation);
  // What is only dropped or only added needs a neighbour in the node, or one on each side.
  const std::size_t neighbours = edit.begin == edit.end ? 2 : (edit.inserted.empty() ? 1 : 0);
  Production lowest = derivation.front();
  for (std::size_t node = 0; node < extents.size(); ++node) {
    const Extent& extent = extents[node];
    const std::size_t sides =
        (extent.first_token < edit.begin ? 1U : 0U) + (extent.end_token > edit.end ? 1U : 0U);
    if (extent.first_token <= edit.begin && extent.end_token >= edit.end && sides >= neighbours) {
      lowest = derivation[node];
    }
  }
  return lowest;
}

void TrackRecord::add(DerivationView derivation, bool has_failed) {
  ++inputs_;
  for (const Production production : derivation) {
    Tally& tally = tallies_[production];
    if (std::exchange(tally.last_input, inputs_) != inputs_) {
      ++(has_failed ? tally.failures : tally.passes);
    }
  }
}

Production TrackRecord::suspect(DerivationView derivation) const {
  // On equal records, one that shrinking could not replace with the shortest; then the deepest.
  const auto suspicion = [&](Production production) {
    const Tally& tally = tallies_[production];
    const bool is_filler = sets_.yields().best_production(sets_.grammar().lhs(production)) == production;
    const double failing =
        static_cast<double>(tally.failures + 1) / static_cast<double>(tally.failures + 1 + tally.passes);
    return std::pair(failing, !is_filler);
  };
  Production worst = derivation.front();
  for (const Production production : derivation) {
    worst = suspicion(production) >= suspicion(worst) ? production : worst;
  }
  return worst;
}

}  // namespace gramprobe
