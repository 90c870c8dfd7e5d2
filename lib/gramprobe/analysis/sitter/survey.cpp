#include "gramprobe/analysis/sitter/survey.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "gramprobe/analysis/sitter/actions.hpp"
#include "gramprobe/base/distinct.hpp"

namespace gramprobe {
namespace sitter {
namespace {

/// A step is a transition or a contested token: about half a minute, and enough for C++.
constexpr std::uint64_t kSurveySteps = 100'000'000;

class Surveyor {
 public:
  explicit Surveyor(const SitterGrammar& grammar) : grammar_(grammar), automaton_(grammar) {
    for (const std::vector<Expression>& conflict : grammar.syntax->conflicts) {
      std::vector<std::string> names(conflict.size());
      std::ranges::transform(conflict, names.begin(), &Expression::text);
      sort_distinct(names);
      declared_.insert(std::move(names));
    }
  }

  SitterSurvey run(Budget& budget) && {
    for (const Nonterminal& start : grammar_.starts) {
      automaton_.initial({&start, 1});
    }
    for (const Symbol extra : grammar_.extras) {
      if (const Nonterminal rule = extra.nonterminal(); extra.is_nonterminal()) {
        automaton_.initial({&rule, 1});
      }
    }
    ways_ = IdVector<State, std::optional<Way>>(automaton_.size());
    State state;
    for (; state.index() < automaton_.size() && !budget.exhausted() && !automaton_.is_full();
         state = state.next()) {
      for (const Symbol symbol : automaton_.symbols(state)) {
        if (automaton_.go(state, symbol).index() == ways_.size()) {
          ways_.add(Way{state, symbol});
        }
      }
      const std::vector<Terminal> tokens = automaton_.contested(state);
      std::ranges::for_each(tokens, [&](Terminal token) { examine(state, token); });
      budget.spend(automaton_.symbols(state).size() + tokens.size());
    }
    survey_.is_complete = state.index() == automaton_.size();
    return std::move(survey_);
  }

 private:
  struct Way {
    State from;
    Symbol symbol;
  };

  void add_names(State state, Nonterminal variable, std::vector<std::string>& names) {
    if (!grammar_.variables[variable].is_helper) {
      names.push_back(grammar_.variables[variable].name);
      return;
    }
    while (!automaton_.has_transition(state, variable) && ways_[state]) {
      state = ways_[state]->from;
    }
    for (const Nonterminal user : automaton_.users(state, variable)) {
      if (!grammar_.variables[user].is_helper) {
        names.push_back(grammar_.variables[user].name);
      }
    }
  }

  void examine(State state, Terminal token) {
    const Actions actions = actions_on(automaton_, state, token);
    survey_.needs_precedence = survey_.needs_precedence || actions.is_settled;
    if (!actions.is_conflict) {
      return;
    }
    SitterConflict conflict{.token = token};
    std::set<Nonterminal> variables;
    for (const ItemId item : actions.rivals) {
      const ItemInfo& info = conflict.items.emplace_back(automaton_.info(item));
      if (info.variable && variables.insert(*info.variable).second) {
        add_names(state, *info.variable, conflict.rules);
      }
    }
    sort_distinct(conflict.rules);
    if (!known_.insert(conflict.rules).second) {
      return;
    }
    conflict.is_declared = declared_.contains(conflict.rules);
    for (; ways_[state]; state = ways_[state]->from) {
      conflict.before.push_back(ways_[state]->symbol);
    }
    std::ranges::reverse(conflict.before);
    survey_.conflicts.push_back(std::move(conflict));
  }

  const SitterGrammar& grammar_;
  Automaton automaton_;
  IdVector<State, std::optional<Way>> ways_;  ///< By which each state was first reached.
  std::set<std::vector<std::string>> declared_;
  std::set<std::vector<std::string>> known_;
  SitterSurvey survey_;
};

}  // namespace
}  // namespace sitter

std::shared_ptr<const SitterSurvey> survey_conflicts(const SitterGrammar& grammar, const Effort& effort) {
  const std::scoped_lock lock(grammar.memo->mutex);
  if (grammar.memo->survey) {
    return grammar.memo->survey;
  }
  Budget budget = effort.budget(sitter::kSurveySteps);
  auto survey = std::make_shared<const SitterSurvey>(sitter::Surveyor(grammar).run(budget));
  grammar.memo->survey = survey->is_complete ? survey : nullptr;
  return survey;
}

}  // namespace gramprobe
