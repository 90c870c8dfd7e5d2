#include "gramprobe/parse/engines/predictive.hpp"

#include <bit>
#include <set>

#include <fmt/core.h>

#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/recogniser.hpp"

namespace gramprobe {

class PredictiveParser::Run {
 public:
  Run(const PredictiveParser& parser, Nonterminal start, Tokens tokens, Want want, const Tracer& tracer)
      : sets_(parser.sets_),
        grammar_(sets_.grammar()),
        table_(parser.table_),
        chooser_(parser.chooser_),
        tokens_(tokens),
        want_(want),
        tracer_(tracer),
        stack_{start} {}

  PredictiveResult finish(Budget& budget) {
    std::optional<Verdict> verdict;
    while (!verdict) {
      if (!budget.spend()) {
        verdict = give_up(gave_up().reason);
      } else if (stack_.empty()) {
        verdict = position() == tokens_.size() ? accept() : reject();
      } else {
        verdict = stack_.back().is_terminal() ? match() : expand(stack_.back().nonterminal(), budget);
      }
    }
    result_.verdict = *verdict;
    if (verdict != Verdict::Accepted) {
      result_.derivation.clear();
    }
    return std::move(result_);
  }

 private:
  /// An expansion since the last token was read, and the height of the stack under it.
  struct Expansion {
    Nonterminal symbol;
    std::size_t height;
  };

  [[nodiscard]] std::size_t position() const { return result_.position; }
  [[nodiscard]] Terminal lookahead() const {
    return position() < tokens_.size() ? tokens_[position()] : kEndOfInput;
  }

  void trace(TraceStep::Action action, Production production = {}) const {
    if (tracer_) {
      tracer_({.action = action, .stack = stack_, .position = position(), .production = production});
    }
  }

  std::optional<Verdict> match() {
    if (stack_.back() != lookahead()) {
      return reject();
    }
    trace(TraceStep::Action::Match);
    stack_.pop_back();
    ++result_.position;
    unfinished_.clear();
    replaced_.clear();
    untouched_ = stack_.size();
    return std::nullopt;
  }

  std::optional<Verdict> expand(Nonterminal symbol, Budget& budget) {
    const Cell cell{symbol, lookahead(), table_.at(symbol, lookahead())};
    if (cell.productions.empty()) {
      return reject();
    }
    if (is_looping(symbol)) {
      trace(TraceStep::Action::Fail);
      return give_up(fmt::format("on {} its table leads from `{}` back to itself without reading a token",
                                 token_phrase(grammar_, cell.token), shown_name(grammar_, symbol)));
    }
    const auto [production, is_guess, steps] =
        cell.productions.size() > 1
            ? chooser_.choose(cell, Symbols(stack_).first(stack_.size() - 1), tokens_.subspan(position()))
            : Choice{cell.productions.front()};
    budget.spend(steps);
    if (is_guess && guessed_.emplace(symbol, cell.token).second) {
      result_.guesses.push_back({production, cell.token, position()});
    }
    trace(is_guess ? TraceStep::Action::Guess : TraceStep::Action::Expand, production);
    stack_.pop_back();
    if (stack_.size() < untouched_) {
      untouched_ = stack_.size();
      replaced_.push_back(symbol);
    }
    const Symbols rhs = grammar_.rhs(production);
    stack_.insert(stack_.end(), rhs.rbegin(), rhs.rend());
    if (want_ != Want::Verdict) {
      result_.derivation.push_back(production);
    }
    return result_.derivation.size() > kTreeLimit ? std::optional(give_up(std::string(kTreeTooLarge)))
                                                  : std::nullopt;
  }

  /// The parser is deterministic, so meeting a nonterminal inside its own expansion, at the same token, would
  /// repeat for ever. Comparing with one ancestor at a power-of-two depth finds every such loop (Brent).
  bool is_looping(Nonterminal symbol) {
    while (!unfinished_.empty() && unfinished_.back().height >= stack_.size()) {
      unfinished_.pop_back();
    }
    if (!unfinished_.empty() && unfinished_[std::bit_floor(unfinished_.size()) - 1].symbol == symbol) {
      return true;
    }
    unfinished_.push_back({symbol, stack_.size() - 1});
    return false;
  }

  Verdict accept() {
    trace(TraceStep::Action::Accept);
    return Verdict::Accepted;
  }

  /// The table may have taken ε-productions before it saw the error, so what is expected comes from the stack
  /// as it stood after the last token.
  Verdict reject() {
    trace(TraceStep::Action::Fail);
    stack_.resize(untouched_);
    stack_.insert(stack_.end(), replaced_.rbegin(), replaced_.rend());
    std::set<Terminal> expected;
    for (; !stack_.empty(); stack_.pop_back()) {
      if (want_ != Want::Verdict) {
        expected.insert(sets_.first(stack_.back()).begin(), sets_.first(stack_.back()).end());
      }
      if (!sets_.is_nullable(stack_.back())) {
        break;
      }
    }
    if (stack_.empty()) {
      expected.insert(kEndOfInput);
    }
    result_.expected.assign(expected.begin(), expected.end());
    return Verdict::Rejected;
  }

  Verdict give_up(std::string reason) {
    result_.reason = std::move(reason);
    return Verdict::GaveUp;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const LlTable& table_;
  const Chooser& chooser_;
  Tokens tokens_;
  Want want_;
  const Tracer& tracer_;
  PredictiveResult result_;
  std::vector<Symbol> stack_;
  std::vector<Expansion> unfinished_;
  std::set<std::pair<Nonterminal, Terminal>> guessed_;

  /// After the last token the stack was its lowest `untouched_` symbols, with `replaced_` on top of them.
  std::size_t untouched_ = 1;
  std::vector<Symbol> replaced_;
};

PredictiveParser::PredictiveParser(const Sets& sets, const LlTable& table, ChoicePolicy policy)
    : sets_(sets), table_(table), chooser_(sets, std::move(policy)) {}

PredictiveResult PredictiveParser::parse(Nonterminal start, Tokens tokens, Want want, Budget& budget,
                                         const Tracer& tracer) const {
  constexpr std::size_t kLongInput = 10'000;  // The fast path must first earn back its table.
  if (want == Want::Verdict && !tracer && tokens.size() >= kLongInput && budget.spend(tokens.size()) &&
      accepts_quickly(sets_.grammar(), table_, start, tokens)) {
    return {{.verdict = Verdict::Accepted, .position = tokens.size()}};
  }
  return Run(*this, start, tokens, want, tracer).finish(budget);
}

}  // namespace gramprobe
