/// The best witness of each cause, from the pairs of trees that the searches report.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "gramprobe/ambiguity/cause.hpp"
#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe::ambiguity {

class Witnesses {
 public:
  /// Turns a derivation of the grammar that is searched into one of the user's.
  using Translation = std::function<Derivation(DerivationView)>;

  Witnesses(const Sets& searched, const Grammar& users, Translation translation);

  void offer(const TreePair& trees);

  [[nodiscard]] std::size_t causes() const { return distinct().size(); }
  [[nodiscard]] std::uint64_t shortest() const { return shortest_; }

  /// True if a pair was dropped because its sentence is too large to build.
  [[nodiscard]] bool has_unbuilt() const { return has_unbuilt_; }

  /// The `most` shortest, as whole sentences. Each is replayed, and CYK must count two trees for it.
  [[nodiscard]] std::vector<AmbiguityWitness> confirmed(std::size_t most) const;

 private:
  struct Entry {
    TreePair core;
    AmbiguityCause cause;
    TreeSize size = TreeSize::none();
    Parting parting{};

    // Of all pairs with this cause.
    std::set<Production> involved;
    std::set<Parting> partings;
  };

  /// Shortest first, without those that are only another sign of an earlier one.
  [[nodiscard]] std::vector<const Entry*> distinct() const;
  [[nodiscard]] AmbiguityWitness whole(const Entry& entry) const;

  const Sets& searched_;
  const Grammar& users_;
  Translation translation_;
  std::map<CauseKey, Entry> best_;
  std::uint64_t shortest_ = kNoLength;
  bool has_unbuilt_ = false;
};

}  // namespace gramprobe::ambiguity
