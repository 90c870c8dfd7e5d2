/// Growing a random tree of an exact length under any nonterminal.
///
/// From the top down, each nonterminal is handed a slack (see `LengthSets`), takes a production that fits it,
/// and shares the rest among its children. No choice is ever taken back, so time is linear in the tree.
///
/// Why it ends: only a cycle can pass the same slack on for ever. Once a tree is far larger than its
/// sentence, every nonterminal takes a shortest way to a choice that uses up or divides its slack.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/generate/sample/appetites.hpp"
#include "gramprobe/generate/sample/length_sets.hpp"
#include "gramprobe/generate/sample/sample.hpp"

namespace gramprobe {

/// Which children tend to get the tokens. Leaning makes long lists and deep nests.
enum class Lean : std::uint8_t { None, Left, Right };

[[nodiscard]] Lean random_lean(Random& random);

/// What a tree's length is spent on: whatever can take it, or what has the `Appetites` for it.
enum class Favour : bool { Nothing, Structure };

/// Safe to use from several threads at once.
class Expander {
 public:
  /// The most productions in a tree. A few rules can give even ε a tree that no memory holds.
  static constexpr std::size_t kNodeLimit = 50'000'000;

  /// Keeps a reference to `sets`. Throws as `LengthSets` does.
  Expander(const Sets& sets, std::size_t most_slack, Weights weights = {}, Favour favour = Favour::Nothing);
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;

  [[nodiscard]] const LengthSets& lengths() const { return lengths_; }
  [[nodiscard]] const std::optional<Appetites>& appetites() const { return appetites_; }

  /// Appends a tree of `symbol`, which must have that slack. False if the tree passes `kNodeLimit`.
  [[nodiscard]] bool append(Nonterminal symbol, std::size_t slack, Lean lean, Random& random,
                            Sample& out) const;

 private:
  class Run;

  struct Option {
    Production production{};
    Item first{};
    std::uint64_t detour = 0;
    LengthSets::Summary slacks{};  ///< Of its symbols together.
  };

  /// A nonterminal's options: those that fit slack 0, and those that fit some other slack.
  using Choices = std::array<std::vector<Option>, 2>;

  /// The tokens from an item up to the next nonterminal, or the end. Most runs are short, and copying two
  /// tokens whatever the count saves a branch that cannot be predicted.
  struct Stretch {
    std::array<Terminal, 2> first_tokens{};
    std::uint32_t token_count = 0;
    Symbol stop{};
    bool ends_production = false;  ///< Nothing follows that nonterminal.
    LengthSets::Summary child{};   ///< The slacks of that nonterminal,
    LengthSets::Summary rest{};    ///< and of what follows it.
  };

  void add_stretches(Production production);

  const Grammar& grammar_;
  LengthSets lengths_;
  Weights weights_;
  std::optional<Appetites> appetites_;
  bool has_cycles_;
  IdVector<Nonterminal, Choices> choices_;
  IdVector<Item, Stretch> stretches_;
};

}  // namespace gramprobe
