#include "gramprobe/parse/javacc/javacc_parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/result.hpp"

namespace gramprobe {
namespace {

/// Of the stacks that are kept at forks, so that the budget's steps do not all become memory.
constexpr std::size_t kMostForkBytes = std::size_t{256} << 20U;

}  // namespace

class JavaccParser::Run {
 public:
  Run(const JavaccChoices& choices, Tokens tokens, DerivationView forced, Budget& budget)
      : choices_(choices), grammar_(choices.grammar()), tokens_(tokens), forced_(forced), budget_(budget) {}

  DescentResult from(Nonterminal start) && {
    finish(choose(start, 0));
    while (!forks_.empty() && !result_.has_given_up &&
           !(result_.can_accept && (result_.can_fail || result_.code))) {
      finish(resume());
    }
    result_.has_given_up = result_.has_given_up || budget_.exhausted();
    result_.can_accept = result_.can_accept && (!budget_.exhausted() || has_accepted_in_time_);
    return std::move(result_);
  }

 private:
  /// A test that may fail, and the length of the tree before it.
  struct Fork {
    std::uint32_t state;
    std::size_t nodes;
  };

  enum class Step : std::uint8_t { GoesOn, Fails, IsKnown };

  /// Runs one way to its end.
  void finish(Step step) {
    while (step == Step::GoesOn && !stack_.empty()) {
      if (!budget_.spend() || tree_.size() > kTreeLimit || states_.bytes() > kMostForkBytes ||
          position_ > tokens_.size() + JavaccChoices::kMostEnds) {
        result_.has_given_up = true;
        return;
      }
      step = advance();
    }
    if (step == Step::IsKnown) {
      return;
    }
    if (step == Step::GoesOn && position_ <= tokens_.size()) {
      result_.returns_at = std::min(position_, result_.returns_at.value_or(position_));
    }
    if (step == Step::Fails || position_ < tokens_.size()) {
      result_.can_fail = true;
      result_.position = std::max(result_.position, std::min(position_, tokens_.size()));
    } else if (!std::exchange(result_.can_accept, true)) {
      has_accepted_in_time_ = !budget_.exhausted();
      result_.tree = tree_;
    }
  }

  Step advance() {
    const Item item = stack_.back();
    const Symbol symbol = grammar_.symbol_at(item);
    stack_.back() = item.next();
    if (grammar_.is_complete(item.next())) {
      stack_.pop_back();  // So a long loop needs no deep stack.
    }
    if (symbol.is_nonterminal()) {
      return choose(symbol.nonterminal(), 0);
    }
    if (symbol != (position_ < tokens_.size() ? tokens_[position_] : choices_.end_token())) {
      return Step::Fails;
    }
    ++position_;
    return Step::GoesOn;
  }

  Step choose(Nonterminal symbol, std::size_t first) {
    if (tree_.size() < forced_.size()) {
      return take(forced_[tree_.size()]);
    }
    const std::span<const Production> alternatives = grammar_.alternatives(symbol);
    for (std::size_t index = first; index < alternatives.size(); ++index) {
      const Production production = alternatives[index];
      // In `(line() | <EOF> { return; })*` only the code can end the loop.
      const bool is_left = result_.code && position_ > tokens_.size() && choices_.repeats(production);
      const Answer answer = is_left ? Answer::No : choices_.passes(production, {tokens_, position_}, budget_);
      if (answer == Answer::Maybe && !fork(production, index)) {
        return Step::IsKnown;
      }
      if (answer != Answer::No) {
        return take(production);
      }
    }
    return Step::Fails;
  }

  Step take(Production production) {
    tree_.push_back(production);
    if (!grammar_.rhs(production).empty()) {
      stack_.push_back(grammar_.first_item(production));
    }
    const ParserCode* const code = choices_.code(production);
    const ParserCode::Effect effect = code != nullptr ? code->effect : ParserCode::Effect::None;
    if (effect == ParserCode::Effect::Unknown && !result_.code) {
      result_.code = code->alternative;
    } else if (effect == ParserCode::Effect::MayThrow) {
      result_.can_fail = true;
      result_.fork = result_.fork ? result_.fork : code->alternative;
    }
    return effect == ParserCode::Effect::Throws ? Step::Fails : Step::GoesOn;
  }

  /// False if the parser has been here before. A state is the position, the choice, and then the stack.
  bool fork(Production production, std::size_t index) {
    const Lookahead* const written = choices_.test(production).written;
    if (!result_.fork) {
      result_.fork = written != nullptr ? written->span : grammar_.info(production).span;
    }
    std::vector<std::uint32_t> state{static_cast<std::uint32_t>(position_), grammar_.lhs(production).index(),
                                     static_cast<std::uint32_t>(index)};
    std::ranges::transform(stack_, std::back_inserter(state), &Item::index);
    budget_.spend(state.size());
    const auto [number, is_new] = states_.add(state);
    if (is_new) {
      forks_.push_back({number, tree_.size()});
    }
    return is_new;
  }

  Step resume() {
    const TupleSet::Tuple state = states_[forks_.back().state];
    tree_.resize(forks_.back().nodes);
    forks_.pop_back();
    position_ = state[0];
    stack_.clear();
    for (const std::uint32_t item : state.subspan(3)) {
      stack_.emplace_back(item);
    }
    return choose(Nonterminal(state[1]), std::size_t{state[2]} + 1);
  }

  const JavaccChoices& choices_;
  const Grammar& grammar_;
  Tokens tokens_;
  DerivationView forced_;
  Budget& budget_;
  std::size_t position_ = 0;
  std::vector<Item> stack_;
  Derivation tree_;
  TupleSet states_;
  std::vector<Fork> forks_;
  DescentResult result_;
  bool has_accepted_in_time_ = false;  ///< A scan that the budget cuts short passes for a fork.
};

std::shared_ptr<const JavaccParser> JavaccParser::of(const Language& language) {
  if (!language.syntax().descent) {
    return nullptr;
  }
  auto parser = std::make_shared<const JavaccParser>(language);
  return parser->choices().refusals().empty() ? parser : nullptr;
}

// The user's rules have the same ids in all forms of a grammar.
DescentResult JavaccParser::parse(Nonterminal start, Tokens tokens, Budget& budget,
                                  DerivationView forced) const {
  return Run(choices_, tokens, forced, budget).from(start);
}

std::vector<WrongTurn> JavaccParser::wrong_turns(DerivationView tree, Tokens tokens, Budget& budget) const {
  const Grammar& grammar = choices_.grammar();
  std::vector<WrongTurn> turns;
  std::size_t position = 0;
  const auto enter = [&](std::size_t node) {
    for (const Production tested : grammar.alternatives(grammar.lhs(tree[node]))) {
      const Answer answer = choices_.passes(tested, {tokens, position}, budget);
      if (answer == (tested == tree[node] ? Answer::No : Answer::Yes)) {
        turns.push_back({node, std::min(position, tokens.size()), tree[node], tested});
      }
      if (answer == Answer::Yes || tested == tree[node]) {
        return;
      }
    }
  };
  walk(
      grammar, tree, enter, [&](Terminal) { ++position; }, [](std::size_t) {});
  return turns;
}

std::optional<WrongTurn> JavaccParser::fatal_turn(DerivationView tree, Tokens tokens, Budget& budget) const {
  const std::vector<WrongTurn> turns = wrong_turns(tree, tokens, budget);
  const auto fails_after = [&](const WrongTurn& turn) {
    return !parse(choices_.grammar().lhs(tree.front()), tokens, budget, tree.first(turn.node + 1)).can_accept;
  };
  // This need not be a partition: a bisection still ends between a turn that fails and one that does not.
  std::size_t low = 0;
  std::size_t high = turns.size();
  while (low < high) {
    const std::size_t middle = (low + high) / 2;
    if (fails_after(turns[middle])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return high == turns.size() || budget.exhausted() ? std::nullopt : std::optional(turns[high]);
}

std::string way_phrase(const Grammar& grammar, Production production) {
  const Nonterminal symbol = grammar.lhs(production);
  if (!is_repetition(grammar.info(symbol).construct)) {
    const bool is_bare = grammar.rhs(production).empty();
    return is_bare ? "the empty alternative" : ticked(abridged(shown_alternative(grammar, production)));
  }
  return fmt::format("the way {} {}", production == grammar.alternatives(symbol).back() ? "past" : "into",
                     ticked(shown_name(grammar, symbol)));
}

std::string JavaccParser::described(const WrongTurn& turn) const {
  const Grammar& grammar = choices_.grammar();
  const JavaccChoices::Test& test = choices_.test(turn.tested);
  const bool is_own = test.pattern == turn.tested && !(test.written != nullptr && test.written->condition);
  if (test.written != nullptr && test.written->is_misplaced) {
    return test.tokens == 0 ? "JavaCC's parser stops at a condition that is false"
                            : "JavaCC's parser asks for `<EOF>` at a `LOOKAHEAD` that stands at no choice";
  }
  if (turn.tested == turn.needed) {
    return fmt::format("JavaCC's parser does not take {}, as its lookahead fails",
                       way_phrase(grammar, turn.needed));
  }
  std::string reason = "by its lookahead";
  if (is_own && test.tokens == 0) {
    reason = "without looking at any token";
  } else if (is_own && test.tokens != kUnbounded) {
    reason = "on " + counted(test.tokens, "token");
  }
  const std::string other = is_repetition(grammar.info(grammar.lhs(turn.needed)).construct)
                                ? "past it"
                                : way_phrase(grammar, turn.needed);
  return fmt::format("JavaCC's parser takes {} {}, and not {}", way_phrase(grammar, turn.tested), reason,
                     other);
}

}  // namespace gramprobe
