/// The cuts of a text that follow its tree, and so mostly leave a sentence.
///
/// A phrase gives way to the shortest of its rule, or to a phrase inside it with the fewest tokens round it
/// that make it fit: for `f(x)` in place of a whole Lua block, none, and for `1 + 2`, `return`. A list is a
/// chain of one rule, so a cut that skips 2, 4 or 8 links drops that many items.
///
/// A text with a few errors borrows the tree of its least repair (parse/recovery/repair.hpp). Time: that of a
/// parse, and a search of the grammar for each rule that is met for the first time.
#pragma once

#include <map>
#include <optional>

#include "gramprobe/generate/oracle.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/reduce/cut.hpp"

namespace gramprobe {

/// For one thread.
class TreeCutter {
 public:
  /// Keeps a reference to `oracle`. A parse may take `steps`.
  explicit TreeCutter(const Oracle& oracle, std::uint64_t steps = Oracle::kUsualSteps);

  [[nodiscard]] const Oracle& oracle() const { return oracle_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// What keeps two tokens apart: a space, or nothing if the grammar skips none.
  [[nodiscard]] std::string_view separator() const { return separator_; }

  /// Text that is no token is `kEndOfInput`. Beyond a scanner's limit there are no tokens.
  [[nodiscard]] ScannedText scan(std::string_view text) const;

  /// None if it has no tree. Their fillers live as long as this object.
  [[nodiscard]] Cuts cuts(std::string_view text);

 private:
  class Pass;

  struct Frame {
    Filler filler{};
    std::uint64_t tokens = 0;
  };

  /// The least that makes an `outer` of an `inner`, or of nothing. Null if it cannot be done.
  const Frame* frame(Nonterminal outer, std::optional<Nonterminal> inner);
  std::optional<Frame> make_frame(Nonterminal outer, std::optional<Nonterminal> inner);
  void append_shortest(Symbols symbols, std::string& out) const;

  const Oracle& oracle_;
  std::uint64_t steps_;
  UsableRules usable_;
  std::string_view separator_;
  std::map<Nonterminal, ShortestContexts> contexts_;
  std::map<std::pair<Nonterminal, std::optional<Nonterminal>>, std::optional<Frame>> frames_;
};

}  // namespace gramprobe
