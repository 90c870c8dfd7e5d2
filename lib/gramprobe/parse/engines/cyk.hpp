/// The Cocke-Younger-Kasami parser: the oracle that the other engines are checked against.
///
/// It shares no code with them, and uses no FIRST or FOLLOW. The grammar is binarised by giving every item a
/// node (`A -> x y • z` is "`A -> x • y z`, then y"), and ε-rules and unit cycles stay as they are. So trees
/// correspond one to one to the user's, and counting them up to two tells none, one and many apart.
///
/// For each node and start position, the end positions are a row of bits, and joining two spans ORs a whole
/// row. Time: O(|G| n³ / w) at worst, but only spans that match cost anything. Space: O(|G| n²) bits.
#pragma once

#include <memory>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/grammar.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {

class BinaryGrammar;

/// Safe to use from several threads at once.
class CykParser {
 public:
  static constexpr std::size_t kTokenLimit = 20'000;

  /// Keeps a reference to `grammar`.
  explicit CykParser(const Grammar& grammar);

  /// Sets `is_ambiguous` whatever is wanted. `start` may be any nonterminal.
  [[nodiscard]] ParseResult parse(Nonterminal start, Tokens tokens, Want want, Budget& budget) const;

 private:
  std::shared_ptr<const BinaryGrammar> binary_;
};

}  // namespace gramprobe
