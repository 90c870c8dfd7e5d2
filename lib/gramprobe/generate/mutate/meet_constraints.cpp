#include "gramprobe/generate/mutate/meet_constraints.hpp"

#include "gramprobe/generate/mutate/draft_edit.hpp"

namespace gramprobe {
namespace {

/// Most breaches go with a chance of a half or more each round, so this clears a million of them.
constexpr std::size_t kMostMendingRounds = 32;
constexpr std::size_t kRoundsAtOneLength = 8;
constexpr std::size_t kRoundsOfRenaming = 4;  ///< Where the tree is fixed, more would change little.

/// Names that hold each other can never be made equal, and each try multiplies them.
constexpr std::size_t kMostGrowth = 4;
constexpr std::size_t kBytesOfRoom = 1000;

class MendingRound {
 public:
  MendingRound(const Drafter& drafter, Draft draft, std::size_t round, Random& random)
      : edit_(drafter, std::move(draft)),
        expander_(drafter.generator().samplers().front().expander()),
        round_(round),
        random_(random) {}

  void cure(const Breach& breach, MayChange may_change) {
    if (breach.cure == Breach::Cure::Regap) {
      edit_.set_gap(breach.first_token, breach.text);
      return;
    }
    // A name may not fit the token that it is wanted for, so later rounds may give up the place.
    const bool has_patience = round_ < kRoundsAtOneLength || random_.one_in(2);
    if (breach.cure != Breach::Cure::Remove && has_patience && respell(breach, may_change)) {
      return;
    }
    if (may_change == MayChange::Tree) {
      regrow(breach);
    }
  }

  [[nodiscard]] bool write(TestInput& out) const { return edit_.write(random_, out); }

 private:
  bool respell(const Breach& breach, MayChange may_change) {
    if (!breach.is_token && may_change == MayChange::Tree &&
        (breach.cure == Breach::Cure::Vary || edit_.put_text(breach.node, breach.text))) {
      return breach.cure == Breach::Cure::Rename;
    }
    const bool is_one_lexeme = breach.is_token || (edit_.length(breach.node) == 1 && edit_.has_lexemes());
    if (is_one_lexeme) {
      edit_.set_lexeme(breach.first_token, breach.text);
    }
    return is_one_lexeme;
  }

  /// The parent of a list's item may be all of the list, so the way up ends at a phrase that is too long.
  void regrow(const Breach& breach) {
    std::size_t node = breach.node;
    const std::size_t longest = edit_.length(node) + (round_ * round_);
    for (std::size_t levels = random_.between(0, 1 + round_);
         levels > 0 && node > 0 && edit_.length(edit_.parent(node)) <= longest; --levels) {
      node = edit_.parent(node);
    }
    const std::size_t slack = edit_.slack(node);
    const std::size_t most = slack + (breach.cure == Breach::Cure::Vary ? round_ : 0);
    edit_.regrow(node, expander_, round_ < kRoundsAtOneLength ? slack : random_.between(0, most), random_);
  }

  DraftEdit edit_;
  const Expander& expander_;
  std::size_t round_;
  Random& random_;
};

}  // namespace

bool meet_constraints(const Generator& generator, MayChange may_change, Random& random, TestInput& input) {
  const Constraints& constraints = generator.oracle().constraints();
  if (constraints.empty()) {
    return true;
  }
  const Drafter drafter(generator);
  const std::size_t most_bytes = (kMostGrowth * input.text.size()) + kBytesOfRoom;
  const std::size_t rounds = may_change == MayChange::Tree ? kMostMendingRounds : kRoundsOfRenaming;
  for (std::size_t round = 0;; ++round) {
    // Of an ambiguous text, the tree that counts is the one that the oracle finds.
    std::optional<Draft> draft = drafter.parse(input.text);
    if (!draft) {
      return false;
    }
    const std::vector<Breach> breaches =
        constraints.breaches(draft->derivation, input.text, places_of(draft->tokens), random);
    if (breaches.empty() || round == rounds) {
      return breaches.empty();
    }
    std::size_t bytes = input.text.size();
    for (const Breach& breach : breaches) {
      bytes += breach.text.size();
    }
    if (bytes > most_bytes) {
      return false;
    }
    MendingRound mending(drafter, std::move(*draft), round, random);
    for (const Breach& breach : breaches) {
      mending.cure(breach, may_change);
    }
    if (TestInput mended; mending.write(mended)) {
      input = std::move(mended);
    }
  }
}

}  // namespace gramprobe
