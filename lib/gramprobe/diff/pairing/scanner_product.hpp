/// Two scanners run side by side on every text at once: the product of their automata.
///
/// If both match in the same states, their longest matches are the same, so they cut any input alike and
/// differ at most in what they call the pieces. Two more cases keep that true. One scanner may match where
/// the other has found no token at all. And one may skip in several matches what the other skips in one, as
/// `[ ]` does against `[ ]+`. Time: the reachable pairs of states times the classes of characters, up to a
/// fixed limit.
#pragma once

#include <string>
#include <vector>

#include "gramprobe/diff/pairing/tokens.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe::diff {

struct ScannerProduct {
  std::vector<Letter> letters{};  ///< Shortest lexeme first.
  bool is_exact = true;           ///< It is proved that both cut every input alike.

  /// A few short texts for each pair of rules that end a match in different places, or skip differently.
  std::vector<std::string> disputed_texts{};
};

[[nodiscard]] ScannerProduct run_side_by_side(const TokenMachine& before, const TokenMachine& after);

}  // namespace gramprobe::diff
