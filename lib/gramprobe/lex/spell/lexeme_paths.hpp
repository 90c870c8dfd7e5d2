/// The texts that one token rule wins, as paths through the scanner's automaton.
///
/// A path that ends where the rule wins is a lexeme of that rule and of no other, so an identifier found here
/// is never a keyword. Distances to those ends, by Dijkstra's algorithm run backwards, give the plainest
/// lexeme and keep a random walk from getting lost. Time: that of the part of the automaton that leads there.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "gramprobe/base/random.hpp"
#include "gramprobe/lex/spell/piece.hpp"

namespace gramprobe {

/// The automaton's edges turned round, with the plainest character for each class.
class ReversedEdges {
 public:
  struct Arrival {
    DfaState source;
    CharClass on;
  };

  explicit ReversedEdges(const TokenMachine& machine);

  /// One for each source.
  [[nodiscard]] std::span<const Arrival> into(DfaState state) const { return arrivals_[state]; }
  [[nodiscard]] char32_t plainest(CharClass on) const { return plainest_[on]; }
  [[nodiscard]] std::uint64_t cost(CharClass on) const { return costs_[on]; }

 private:
  IdVector<DfaState, std::vector<Arrival>> arrivals_;
  IdVector<CharClass, char32_t> plainest_;
  IdVector<CharClass, std::uint64_t> costs_;
};

class LexemePaths {
 public:
  /// `ends` are where `rule` wins; a path of at least one character must lead from `start` to one of them.
  LexemePaths(const TokenMachine& machine, const ReversedEdges& reversed, PatternId rule, DfaState start,
              std::span<const DfaState> ends);

  /// The plainest lexeme for each of the first few ways to begin one, the plainest first.
  [[nodiscard]] std::vector<Piece> plain_pieces() const;

  /// As for a keyword or an operator.
  [[nodiscard]] bool has_one_lexeme() const;

  /// Mostly short and ASCII, but any lexeme of up to about 60 characters can come. A quarter of the
  /// numbers hold a boundary value.
  [[nodiscard]] Piece random_piece(Random& random) const;

 private:
  struct Distance {
    std::uint64_t cost = 0;
    CharClass best{};  ///< The first step of the cheapest way.
  };

  struct Path {
    DfaState state{};
    std::string text{};
    bool ends_text = false;
  };

  [[nodiscard]] std::optional<std::uint64_t> cost_from(DfaState state) const;
  void rank_first_edges();
  void step_plainly(Path& path, CharClass on) const;
  bool step_randomly(Path& path, std::uint64_t cost_below, Random& random) const;
  bool step_over_number(Path& path, Random& random) const;
  [[nodiscard]] std::optional<DfaState> state_on_the_way(DfaState from, std::string_view text) const;
  void put_letter_inside(Path& path) const;
  [[nodiscard]] Piece to_piece(Path path) const;

  const TokenMachine& machine_;
  const ReversedEdges& reversed_;
  PatternId rule_;
  DfaState start_;
  std::unordered_map<DfaState, Distance> distances_;

  /// Those that lead to an end, the cheapest first. A lexeme is never empty, even if the rule wins at the
  /// start.
  std::vector<Dfa::Edge> first_edges_;
};

}  // namespace gramprobe
