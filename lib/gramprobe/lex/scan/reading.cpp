#include "gramprobe/lex/scan/reading.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "gramprobe/analysis/prefix/prefix_parser.hpp"
#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace {

constexpr std::uint64_t kStepsForEachMove = 10;  ///< Making one costs more than an item of the parser.

/// How far a reading has come.
std::size_t progress_of(const ScanState& state) {
  return state.is_done ? std::numeric_limits<std::size_t>::max() : state.offset;
}

class ReadingSearch {
 public:
  ReadingSearch(Stepper& stepper, Lexing lexing, const Sets& sets, Budget& budget)
      : stepper_(stepper), lexing_(lexing), budget_(budget), parser_(sets, budget) {}

  /// The steps of the best reading from `state`, as far as the parser follows it.
  std::vector<ScanStep> run(const ScanState& state, Tokens before) {
    here_ = {state, read(parser_.start(), before)};
    while (!here_.items.empty() && !here_.state.is_done && !is_crowded_) {
      const Moves next = moves(here_, 1);
      if (!next.fitting.empty()) {
        take(next.fitting.front(), next.is_partial);
      } else if (!get_further()) {
        break;
      }
    }
    // An error reads best where no step was taken just to get past it.
    for (std::size_t left = path_.size(); !here_.state.is_done && left > 0 && path_[left - 1].next.stalls > 0;
         --left) {
      path_.resize(path_[left - 1].is_outside ? left - 1 : path_.size());
    }
    return std::move(path_);
  }

  [[nodiscard]] bool has_given_up() const { return parser_.has_given_up(); }

  /// Whether it stopped early, since a search that merges calls will be quicker.
  [[nodiscard]] bool is_crowded() const { return is_crowded_; }
  void merge_calls() { parser_.merge_calls(); }

 private:
  struct Point {
    ScanState state{};
    EarleySet items{};
  };

  struct Move {
    ScanStep step;
    EarleySet items;
  };

  struct Moves {
    std::vector<Move> fitting{};
    bool is_partial = false;  ///< Some steps were not tried.
  };

  /// A place on the path where another step may fit.
  struct Fork {
    Point point;
    std::size_t steps_before;
  };

  static constexpr std::size_t kAllMoves = std::numeric_limits<std::size_t>::max();

  EarleySet read(EarleySet items, Tokens tokens) {
    for (const Terminal token : tokens) {
      items = is_crowded_ ? EarleySet() : parser_.read(items, token);
      is_crowded_ = is_crowded_ || parser_.is_crowded();
    }
    return items;
  }

  Moves moves(const Point& from, std::size_t most) {
    Moves moves;
    bool is_settled = false;
    for (ScanStep& step : stepper_.steps(from.state)) {
      budget_.spend(kStepsForEachMove);
      if (step.is_error || (is_settled && !step.is_outside)) {
        continue;
      }
      if (moves.fitting.size() == most) {
        moves.is_partial = true;
        break;
      }
      EarleySet items = read(from.items, step.tokens);
      if (!items.empty() && (!step.next.is_done || parser_.can_end(items))) {
        is_settled = is_settled || (step.is_sure && lexing_ != Lexing::Dynamic);
        moves.fitting.push_back({std::move(step), std::move(items)});
      }
    }
    return moves;
  }

  void take(const Move& move, bool has_rival) {
    if (has_rival) {
      forks_.push_back({here_, path_.size()});
    }
    here_ = {move.step.next, move.items};
    path_.push_back(move.step);
  }

  /// Whether some reading from `from` gets past `goal`.
  bool passes(const Point& from, std::size_t goal) {
    const PrefixParser::Trial trial(parser_);
    std::map<ScanState, EarleySet> open{{from.state, from.items}};
    while (!open.empty() && !parser_.has_given_up()) {
      auto least = open.extract(open.begin());
      if (progress_of(least.key()) > goal) {
        return true;
      }
      sort_distinct(least.mapped());
      for (const Move& move : moves({least.key(), std::move(least.mapped())}, kAllMoves).fitting) {
        EarleySet& items = open[move.step.next];
        items.insert(items.end(), move.items.begin(), move.items.end());
      }
    }
    return false;
  }

  /// At a dead end: changes the path to one that gets further, if there is any.
  bool get_further() {
    const std::size_t goal = progress_of(here_.state);
    for (std::size_t back = 1; back < 2 * forks_.size(); back *= 2) {
      const std::size_t index = forks_.size() - std::min(back, forks_.size());
      if (passes(forks_[index].point, goal)) {
        here_ = forks_[index].point;
        path_.resize(forks_[index].steps_before);
        forks_.resize(index);
        return walk_past(goal);
      }
    }
    return false;
  }

  bool walk_past(std::size_t goal) {
    while (progress_of(here_.state) <= goal) {
      const std::vector<Move> fitting = moves(here_, kAllMoves).fitting;
      if (fitting.empty()) {
        return false;
      }
      const auto leads_on = [&](const Move& move) { return passes({move.step.next, move.items}, goal); };
      take(*std::find_if(fitting.begin(), std::prev(fitting.end()), leads_on), fitting.size() > 1);
    }
    return true;
  }

  Stepper& stepper_;
  Lexing lexing_;
  Budget& budget_;
  PrefixParser parser_;
  Point here_;
  std::vector<ScanStep> path_;
  std::vector<Fork> forks_;
  bool is_crowded_ = false;
};

/// Turns steps into tokens and their places.
class ReadingWriter {
 public:
  ReadingWriter(const ScanState& state, Lexemes lexemes, ScannedText& scanned)
      : state_(state), begin_(state.offset), lexemes_(lexemes), scanned_(scanned) {}

  [[nodiscard]] const ScanState& state() const { return state_; }
  void fail() { scanned_.error_offset = begin_; }

  void write(const ScanStep& step) {
    const Lexeme place{begin_, step.next.offset};
    scanned_.tokens.insert(scanned_.tokens.end(), step.tokens.begin(), step.tokens.end());
    if (lexemes_ == Lexemes::Keep) {
      // What indentation makes has no text, and stands where the line before it ends.
      const std::uint32_t end = scanned_.lexemes.empty() ? begin_ : scanned_.lexemes.back().end;
      scanned_.lexemes.resize(scanned_.tokens.size(), {end, end});
      if (step.has_own_token) {
        scanned_.lexemes.back() = place;
      }
    }
    if (step.is_assumed) {
      scanned_.assumed.push_back({place, step.has_own_token ? step.tokens.back() : kEndOfInput});
    }
    state_ = step.next;
    begin_ = state_.is_inside_token ? begin_ : state_.offset;
  }

 private:
  ScanState state_;
  std::uint32_t begin_;
  Lexemes lexemes_;
  ScannedText& scanned_;
};

}  // namespace

void finish_reading(Stepper& stepper, ScanState state, Lexing lexing,
                    const std::function<const Sets&()>& sets, const TableRivals* rivals, Budget& budget,
                    Lexemes lexemes, ScannedText& scanned) {
  ReadingWriter writer(state, lexemes, scanned);
  for (bool has_searched = false; !writer.state().is_done;) {
    const std::vector<ScanStep> steps = stepper.steps(writer.state());

    if (steps.size() > 1 && !std::exchange(has_searched, true)) {
      std::optional<ReadingSearch> search(std::in_place, stepper, lexing, sets(), budget);
      std::vector<ScanStep> path = search->run(writer.state(), scanned.tokens);
      if (search->is_crowded()) {
        search.emplace(stepper, lexing, sets(), budget).merge_calls();
        path = search->run(writer.state(), scanned.tokens);
      }
      if (rivals != nullptr) {
        rivals->mark(stepper, writer.state(), scanned.tokens, path);
      }
      for (const ScanStep& step : path) {
        writer.write(step);
      }
      scanned.has_given_up = search->has_given_up();
    } else if (steps.empty() || steps.front().is_error || steps.front().is_outside) {
      writer.fail();
      return;
    } else {
      writer.write(steps.front());
    }
  }
}

}  // namespace gramprobe
