#include "gramprobe/parse/engines/choice.hpp"

#include <algorithm>
#include <mutex>

#include <fmt/core.h>

#include "gramprobe/analysis/ll/prefix_automaton.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

std::string as_preference(const Grammar& grammar, Production production) {
  return fmt::format("{} -> {}", rule_name(grammar, grammar.lhs(production)),
                     shown_alternative(grammar, production));
}

/// Without spaces, and with ε as nothing, since few keyboards have it.
std::string squeezed(std::string text) {
  std::erase(text, ' ');
  constexpr std::string_view kEmpty = "->ε";
  return text.ends_with(kEmpty) ? text.substr(0, text.size() - kEmpty.size()) + "->" : text;
}

}  // namespace

Production usual_choice(const Sets& sets, const Cell& cell, std::span<const Production> preferred) {
  if (const auto wanted = std::ranges::find_first_of(preferred, cell.productions);
      wanted != preferred.end()) {
    return *wanted;
  }
  const auto consuming = std::ranges::find_if(cell.productions, [&](Production production) {
    return sets.first_after(sets.grammar().first_item(production)).contains(cell.token);
  });
  return consuming == cell.productions.end() ? cell.productions.front() : *consuming;
}

std::vector<Production> read_preferences(const Grammar& grammar, std::span<const std::string> texts) {
  std::vector<Production> preferred;
  for (const std::string& text : texts) {
    const std::size_t before = preferred.size();
    std::vector<std::string> known;
    for (const Production production : grammar.productions()) {
      known.push_back(as_preference(grammar, production));
      if (text == std::to_string(number_of(production)) || squeezed(text) == squeezed(known.back())) {
        preferred.push_back(production);
      }
    }
    if (preferred.size() == before) {
      const std::optional<std::string> near = nearest_name(text, known);
      throw InputError(Code::Usage, {}, fmt::format("the grammar has no production `{}`", text),
                       near ? fmt::format("did you mean `{}`?", *near)
                            : "write `RULE -> ALTERNATIVE`, or a number that `gramprobe table` shows");
    }
  }
  return preferred;
}

struct Chooser::SharedAutomaton {
  explicit SharedAutomaton(const Sets& sets) : automaton(sets) {}

  std::mutex mutex;
  PrefixAutomaton automaton;
};

Chooser::Chooser(const Sets& sets, ChoicePolicy policy)
    : sets_(sets),
      policy_(std::move(policy)),
      shared_(policy_.k > 1 ? std::make_shared<SharedAutomaton>(sets) : nullptr) {}

Choice Chooser::choose(const Cell& cell, Symbols stack, Tokens rest) const {
  if (!shared_) {
    return {usual_choice(sets_, cell, policy_.preferred), true};
  }
  const Tokens ahead = rest.first(std::min(rest.size(), policy_.k));
  Sentence lookahead(ahead.begin(), std::ranges::find(ahead, kEndOfInput));
  if (lookahead.size() < policy_.k) {
    lookahead.push_back(kEndOfInput);
  }
  const std::lock_guard lock(shared_->mutex);
  if (shared_->automaton.is_full()) {
    shared_->automaton.forget();
  }
  // What the automaton spends depends on what other threads have built, so it must not decide anything.
  Budget uncounted;
  LookaheadMatcher matcher(shared_->automaton, lookahead, uncounted);
  std::vector<Production> best;
  std::size_t furthest = 0;
  for (const Production production : cell.productions) {
    const std::size_t reach = matcher.reach(production, stack);
    if (reach > furthest) {
      furthest = reach;
      best.clear();
    }
    if (reach == furthest) {
      best.push_back(production);
    }
  }
  return {.production = usual_choice(sets_, {cell.nonterminal, cell.token, best}, policy_.preferred),
          .is_guess = best.size() > 1 && furthest == lookahead.size(),
          .steps = matcher.symbols_tried()};
}

}  // namespace gramprobe
