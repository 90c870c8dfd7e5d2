#include "gramprobe/analysis/ll/lookahead_sets.hpp"

#include <map>

#include <fmt/core.h>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

class Lister {
 public:
  using State = PrefixAutomaton::State;

  Lister(const Sets& sets, std::size_t k) : automaton_(sets), k_(k) {}

  std::vector<Sentence> first(Nonterminal symbol) {
    return list(symbol, automaton_.reading(symbol, budget_));
  }

  std::vector<Sentence> follow(Nonterminal symbol) {
    return list(symbol, automaton_.following(symbol, budget_));
  }

  std::vector<Sentence> predict(Production production) {
    return list(automaton_.sets().grammar().lhs(production), automaton_.predicting(production, budget_));
  }

 private:
  static constexpr std::uint64_t kSteps = 100'000'000;  ///< Few strings can still need many states.

  std::vector<Sentence> list(Nonterminal symbol, State state) {
    symbol_ = symbol;
    std::vector<Sentence> strings;
    extend(state, strings);
    if (automaton_.is_full()) {
      automaton_.forget();
    }
    return strings;
  }

  // Recurses k deep.
  void extend(State state, std::vector<Sentence>& strings) {
    if (!budget_.spend()) {
      refuse(counted(kSteps, "step"));
    }
    const PrefixAutomaton::Bits next = automaton_.next(state, budget_);
    for (std::size_t bit = next.find_first(); bit != PrefixAutomaton::Bits::npos; bit = next.find_next(bit)) {
      const Terminal token(bit);
      if (token == kEndOfInput) {
        keep_path(strings);
        continue;
      }
      path_.push_back(token);
      if (path_.size() == k_) {
        keep_path(strings);
      } else {
        extend(automaton_.step(state, token, budget_), strings);
      }
      path_.pop_back();
    }
  }

  void keep_path(std::vector<Sentence>& strings) {
    if (++count_ > kLookaheadStringLimit) {
      refuse(counted(kLookaheadStringLimit, "string"));
    }
    strings.push_back(path_);
  }

  [[noreturn]] void refuse(const std::string& limit) const {
    const Grammar& grammar = automaton_.sets().grammar();
    throw LimitError(grammar.info(symbol_).span,
                     fmt::format("the lookaheads of {} pass the limit of {} at `{}`", counted(k_, "token"),
                                 limit, rule_name(grammar, symbol_)),
                     "`gramprobe explain` finds the least k without listing them");
  }

  PrefixAutomaton automaton_;
  std::size_t k_;
  Budget budget_{kSteps};
  Nonterminal symbol_;
  Sentence path_;
  std::size_t count_ = 0;
};

}  // namespace

LookaheadSets lookahead_sets(const Sets& sets, std::size_t k) {
  Lister lister(sets, k);
  LookaheadSets result{.k = k};
  for (const Nonterminal symbol : sets.grammar().nonterminals()) {
    result.first.add(lister.first(symbol));
    result.follow.add(lister.follow(symbol));
  }
  return result;
}

StrongTable strong_table(const Sets& sets, std::size_t k) {
  Lister lister(sets, k);
  StrongTable table{.k = k};
  for (const Nonterminal symbol : sets.grammar().nonterminals()) {
    std::map<Sentence, std::vector<Production>> cells;
    for (const Production production : sets.grammar().alternatives(symbol)) {
      for (Sentence& lookahead : lister.predict(production)) {
        cells[std::move(lookahead)].push_back(production);
      }
    }
    std::vector<LookaheadCell>& row = table.rows[table.rows.add({})];
    for (auto& [lookahead, productions] : cells) {
      row.push_back({lookahead, std::move(productions)});
    }
  }
  return table;
}

}  // namespace gramprobe
