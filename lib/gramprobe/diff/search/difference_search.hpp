/// The searches for sentences that only one grammar has: near the changes, by length, and at random.
///
/// If `L -> a L | a` became `L -> a L | ε`, the first of them tries the shortest sentence through `ε`, and
/// the `Examiner` finds that the old grammar rejects it. Each search runs on one thread, with its own budget.
#pragma once

#include <atomic>
#include <map>

#include "gramprobe/diff/search/examiner.hpp"
#include "gramprobe/generate/sample/sampler.hpp"

namespace gramprobe::diff {

/// The shortest difference for each cause.
using Finds = std::map<CauseKey, Difference>;

void add_find(Finds& finds, const Difference& difference);
[[nodiscard]] std::vector<Difference> shortest_finds(const Finds& finds, std::size_t most);

/// Spelling and scanning a sentence can cost a hundred times as much as parsing it. The short, early searches
/// find nearly all differences, so they pay only a small part of that. The long ones pay in full.
enum class LexingCharge : bool { Discounted, Full };

class DifferenceSearch {
 public:
  /// With `is_answered`, it sets that when it finds something, and stops when any search has.
  DifferenceSearch(const Examiner& examiner, Budget budget, LexingCharge charge,
                   std::atomic<bool>* is_answered = nullptr);

  [[nodiscard]] const Finds& finds() const { return finds_; }
  [[nodiscard]] std::uint64_t checked() const { return checked_; }

  /// About `count` sentences around the changed productions, shared evenly.
  void try_near_changes(std::size_t count);

  /// Puts each text that the scanners dispute in the places where it can stand.
  void probe();

  /// A word of letters that a prover has come upon.
  void follow_up(Nonterminal start, Tokens letters);

  /// All sentences from `length` on. Returns the first length that was not finished.
  std::size_t enumerate(const LengthSets& lengths, std::size_t length);

  /// Random sentences of the sampler's start rule, most of them through a changed production.
  void sample(const Sampler& sampler, Nonterminal start, Random& random);

 private:
  void pay_for_lexing();
  [[nodiscard]] bool goes_on() const {
    return !budget_.exhausted() && (is_answered_ == nullptr || !*is_answered_);
  }
  [[nodiscard]] Difference candidate_of(DerivationView tree) const;
  bool offer(Difference candidate);
  void offer_randomly_spelled(Difference candidate, Random& random);
  void probe_skipped(const std::string& disputed);
  void probe_tokens(const std::string& disputed, Tokens tokens, std::span<const Production> users);
  bool offer_with(const std::string& disputed, Tokens tokens, Difference candidate);

  const Examiner& examiner_;
  const Side& own_;
  const TokenPairing& tokens_;
  const std::vector<Production>& suspects_;
  Budget budget_;
  Budget lexing_;  ///< Not yet paid for.
  LexingCharge charge_;
  std::atomic<bool>* is_answered_;
  Finds finds_;
  std::uint64_t checked_ = 0;
  bool has_given_up_ = false;  ///< On some sentence, which therefore does not count as searched.
};

}  // namespace gramprobe::diff
