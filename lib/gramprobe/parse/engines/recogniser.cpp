#include "gramprobe/parse/engines/recogniser.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace gramprobe {
namespace {

constexpr std::size_t kMostMoves = 2'000'000;   ///< The table is dense: symbols times tokens.
constexpr std::size_t kMovesPerRound = 1024;    ///< The stack grows between rounds, not in the hot loop.
constexpr std::size_t kMostMovesPerToken = 32;  ///< A user's table may loop without reading,
constexpr int kMostExpansions = 64;             ///< and may do so within one move.

/// A symbol as the offset of its row of moves.
using Row = std::uint32_t;

struct Move {
  enum class Kind : std::uint8_t { Unknown, Short, Long, Stop };

  std::array<Row, 6> pushed{};
  Row top = 0;  ///< The last of those, or 0 if there is none.
  Kind kind = Kind::Unknown;
  std::uint8_t count = 0;
  bool reads_token = false;
};

std::uint32_t mask_if(bool holds) {
  return -static_cast<std::uint32_t>(holds);
}

class Recogniser {
 public:
  Recogniser(const Grammar& grammar, const LlTable& table)
      : grammar_(grammar),
        table_(table),
        width_(grammar.terminals().size()),
        moves_(grammar.symbol_bound() * width_) {}

  bool accepts(Nonterminal start, Tokens tokens) {
    stack_ = {row_of(kEndOfInput), row_of(start)};
    height_ = stack_.size();
    for (std::size_t moves = 0; moves < (position_ + kMovesPerRound) * kMostMovesPerToken;) {
      stack_.resize(std::max(stack_.size(), height_ + (kMovesPerRound + 1) * Move().pushed.size()));
      moves += run_short_moves(tokens, kMovesPerRound) + 1;
      if (!make_any_move(position_ < tokens.size() ? tokens[position_] : kEndOfInput)) {
        return height_ == 1 && position_ == tokens.size();
      }
    }
    return false;
  }

 private:
  [[nodiscard]] Row row_of(Symbol symbol) const { return static_cast<Row>(symbol.index() * width_); }
  [[nodiscard]] Symbol symbol_of(Row row) const {
    const std::size_t index = row / width_;
    return index % 2 == 0 ? Symbol(Terminal(index / 2)) : Symbol(Nonterminal(index / 2));
  }

  /// The hot loop. It has no branch that depends on the input, so none is mispredicted. Each move waits for
  /// the one before, so what the next row and the next token can be is loaded ahead, and chosen by a mask.
  std::size_t run_short_moves(Tokens tokens, std::size_t most) {
    const Move* const moves = moves_.data();
    Row* top = &stack_[height_ - 1];
    std::size_t position = position_;
    std::size_t count = 0;
    Row row = *top;
    std::uint32_t token = position < tokens.size() ? tokens[position].index() : 0;
    for (; count < most && position + 1 < tokens.size(); ++count) {
      const Move& move = moves[row + token];
      if (move.kind != Move::Kind::Short) {
        break;
      }
      row = move.top | (top[-1] & mask_if(move.count == 0));
      token ^= (token ^ tokens[position + 1].index()) & mask_if(move.reads_token);
      std::memcpy(top, move.pushed.data(), sizeof move.pushed);
      top += move.count - 1;
      position += move.reads_token ? 1 : 0;
    }
    height_ = static_cast<std::size_t>(top - stack_.data()) + 1;
    position_ = position;
    return count;
  }

  bool make_any_move(Terminal token) {
    const Symbol top = symbol_of(stack_[height_ - 1]);
    Move& move = moves_[row_of(top) + token.index()];
    if (move.kind == Move::Kind::Unknown) {
      move = work_out(top, token);
      move.top = move.count > 0 ? move.pushed[move.count - 1U] : 0;
    }
    if (move.kind == Move::Kind::Stop) {
      return false;
    }
    std::vector<Row> pushed(move.pushed.begin(), move.pushed.begin() + move.count);
    if (move.kind == Move::Kind::Long) {
      const Symbols rhs = grammar_.rhs(table_.at(top.nonterminal(), token).front());
      std::for_each(rhs.rbegin(), rhs.rend(), [&](Symbol symbol) { pushed.push_back(row_of(symbol)); });
    }
    stack_.resize(std::max(stack_.size(), height_ + pushed.size()));
    std::ranges::copy(pushed, &stack_[height_ - 1]);
    height_ = height_ + pushed.size() - 1;
    position_ += move.reads_token ? 1 : 0;
    return true;
  }

  /// Runs the table from `top` alone, until the token is read or the result no longer fits in a move.
  [[nodiscard]] Move work_out(Symbol top, Terminal token) const {
    Move move{.pushed = {row_of(top)}, .kind = Move::Kind::Short, .count = 1};
    for (int expansions = 0; expansions < kMostExpansions && move.count > 0; ++expansions) {
      const Symbol symbol = symbol_of(move.pushed[move.count - 1U]);
      if (symbol == token && token != kEndOfInput) {
        --move.count;
        move.reads_token = true;
        break;
      }
      if (symbol.is_terminal() || table_.at(symbol.nonterminal(), token).empty()) {
        return {.kind = Move::Kind::Stop};
      }
      const Symbols rhs = grammar_.rhs(table_.at(symbol.nonterminal(), token).front());
      if (move.count - 1U + rhs.size() > move.pushed.size()) {
        return expansions > 0 ? move : Move{.kind = Move::Kind::Long};
      }
      --move.count;
      std::for_each(rhs.rbegin(), rhs.rend(), [&](Symbol each) { move.pushed[move.count++] = row_of(each); });
    }
    return move;
  }

  const Grammar& grammar_;
  const LlTable& table_;
  std::size_t width_;
  std::vector<Move> moves_;
  std::vector<Row> stack_;  ///< Longer than `height_`, so that a move can be copied whole.
  std::size_t height_ = 0;
  std::size_t position_ = 0;
};

}  // namespace

bool accepts_quickly(const Grammar& grammar, const LlTable& table, Nonterminal start, Tokens tokens) {
  return table.is_deterministic() && grammar.symbol_bound() * grammar.terminals().size() <= kMostMoves &&
         Recogniser(grammar, table).accepts(start, tokens);
}

}  // namespace gramprobe
