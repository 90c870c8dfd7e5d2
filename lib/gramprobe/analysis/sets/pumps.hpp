/// Which nonterminals have sentences of any length, and a prefix that shows it.
///
/// If X derives `x Z …` and Z derives `v Z w`, then for every n a sentence of X begins with x vⁿ. Where v is
/// empty, one begins with x, a sentence of Z, and wⁿ. Only loops that grow when everything beside them is as
/// short as it can be are seen. Time: O(|G|) once, and O(|G| log |G|) for a pump.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gramprobe/analysis/sets/sets.hpp"

namespace gramprobe {

/// As in the pumping lemma: the prefixes that are `lead`, then `repeat` (not empty) any number of times.
struct Pump {
  Sentence lead{};
  Sentence repeat{};
};

class Pumps {
 public:
  /// Keeps a reference to `sets`.
  explicit Pumps(const Sets& sets);

  [[nodiscard]] bool has_pump(Nonterminal symbol) const { return is_endless_[component(symbol)]; }

  /// For a symbol that has one. Nothing if it is too large to build.
  [[nodiscard]] std::optional<Pump> pump(Nonterminal symbol) const;

 private:
  using Goal = std::function<bool(Nonterminal symbol, bool has_grown)>;

  [[nodiscard]] std::size_t component(Nonterminal symbol) const { return components_.of[symbol.index()]; }
  [[nodiscard]] TreeSize beside(Item item) const;
  [[nodiscard]] Spine shortest_descent(Nonterminal from, const Goal& goal) const;

  const Grammar& grammar_;
  const ShortestYields& yields_;
  IdVector<Nonterminal, std::vector<Item>> children_;
  Components components_;
  std::vector<bool> grows_;
  std::vector<bool> is_endless_;
};

/// The shortest sentence of productive symbols. Check `can_build()` first.
[[nodiscard]] Sentence shortest_tokens(const Grammar& grammar, const ShortestYields& yields, Symbols symbols);

}  // namespace gramprobe
