#include "gramprobe/analysis/precedence/yacc.hpp"

#include <algorithm>
#include <map>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe {
namespace {

using Alternative = VariantDraft::Alternative;
using TokenList = std::vector<std::uint32_t>;

// Like `VariantDraft::steps_for`, these weigh memory as much as time, so that one budget bounds both.
constexpr std::uint64_t kStepsPerToken = 4;
constexpr std::uint64_t kStepsPerPartial = 20;
constexpr std::uint64_t kStepsPerVariant = 200;
constexpr std::uint64_t kStepsPerStoredToken = 8;

TokenList list_of(Tokens tokens) {
  TokenList list(tokens.size());
  std::ranges::transform(tokens, list.begin(), &Terminal::index);
  return list;
}

/// The first step. An alternative's mark numbers its *ban*: the tokens that may not follow it.
class StateSplitter {
 public:
  StateSplitter(const Sets& sets, const LrTable& table, TupleSet& bans)
      : sets_(sets), grammar_(sets.grammar()), table_(table), bans_(bans) {
    bans_.add({});
  }

  VariantDraft run(Budget& budget) && {
    for (const Nonterminal start : grammar_.starts()) {
      draft_.starts.push_back(variant_for(*table_.automaton().initial(start), start));
    }
    for (Variant variant; variant.index() < draft_.origins.size() && !budget.exhausted();
         variant = variant.next()) {
      const LrState state(keys_[variant.index()].front());
      std::vector<Alternative> alternatives;
      const bool is_wanted = can_lead_to_acceptance(state, draft_.origins[variant]);
      for (const Production production : table_.automaton().alternatives(draft_.origins[variant])) {
        budget.spend(VariantDraft::steps_for(grammar_.rhs(production).size()) / 2);
        if (is_wanted && sets_.yields().of(production).exists()) {
          follow(state, production, alternatives);
        }
      }
      draft_.alternatives.add(std::move(alternatives));
    }
    return std::move(draft_);
  }

 private:
  /// False for a start rule whose last step, the shift of the end, has lost to a reduction.
  [[nodiscard]] bool can_lead_to_acceptance(LrState state, Nonterminal symbol) const {
    const LrAutomaton& automaton = table_.automaton();
    return automaton.initial(symbol) != state ||
           !table_.forbids(automaton.accepting(symbol), automaton.end(), std::nullopt);
  }

  void follow(LrState state, Production production, std::vector<Alternative>& out) {
    Alternative alternative{production};
    for (const Symbol symbol : grammar_.rhs(production)) {
      if (symbol.is_nonterminal()) {
        alternative.children.push_back(variant_for(state, symbol.nonterminal()));
      } else if (table_.forbids(state, symbol.terminal(), std::nullopt)) {
        return;
      }
      state = table_.automaton().go(state, symbol);
    }
    alternative.mark = bans_.add(list_of(table_.forbidden_tokens(state, production))).number;
    out.push_back(std::move(alternative));
  }

  Variant variant_for(LrState state, Nonterminal symbol) {
    const auto [number, is_new] = keys_.add({state.index(), symbol.index()});
    if (is_new) {
      draft_.origins.add(symbol);
    }
    return Variant(number);
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const LrTable& table_;
  TupleSet& bans_;
  TupleSet keys_;
  VariantDraft draft_;
};

/// For each variant, which next tokens it cannot tell apart: those that the same bans on its right edge hold.
class NextClasses {
 public:
  NextClasses(const Sets& sets, const VariantDraft& marked, const TupleSet& bans)
      : grammar_(sets.grammar()), bans_(bans) {
    Digraph inclusions{.size = bans.size() + marked.origins.size()};
    for (const Variant variant : marked.origins.ids()) {
      for (const Alternative& alternative : marked.alternatives[variant]) {
        inclusions.edges.emplace_back(vertex(variant), alternative.mark);
        auto child = alternative.children.begin();
        for (Item item = grammar_.first_item(alternative.origin); child != alternative.children.end();
             item = item.next()) {
          const bool is_child = grammar_.symbol_at(item).is_nonterminal();
          if (is_child && sets.is_nullable_after(item.next())) {
            inclusions.edges.emplace_back(vertex(variant), vertex(*child));
          }
          child += is_child ? 1 : 0;
        }
      }
    }
    edges_ = InclusionSolution(inclusions, bans.size());
  }

  /// The least token of each token's class.
  const IdVector<Terminal, Terminal>& leaders(Variant variant, Budget& budget) {
    const TerminalSet& edge = edges_[vertex(variant)];
    const auto [entry, is_new] = leaders_.try_emplace(&edge);
    if (is_new) {
      IdVector<Terminal, TokenList> signatures(grammar_.terminals().size());
      for (const Terminal ban : edge) {
        for (const std::uint32_t token : bans_[ban.index()]) {
          signatures[Terminal(token)].push_back(ban.index());
        }
      }
      std::map<TokenList, Terminal> least;
      for (const Terminal token : grammar_.terminals()) {
        budget.spend(kStepsPerToken + signatures[token].size());
        entry->second.add(least.try_emplace(signatures[token], token).first->second);
      }
    }
    return entry->second;
  }

 private:
  [[nodiscard]] Digraph::Vertex vertex(Variant variant) const {
    return static_cast<Digraph::Vertex>(bans_.size() + variant.index());
  }

  const Grammar& grammar_;
  const TupleSet& bans_;
  InclusionSolution edges_;  ///< Its "terminals" are the numbers of bans.
  std::map<const TerminalSet*, IdVector<Terminal, Terminal>> leaders_;
};

/// The second step. Where a child cares about the next token, the symbols after it are split by their first
/// one.
class NextSplitter {
 public:
  NextSplitter(const Sets& sets, const VariantDraft& marked, const TupleSet& bans, Budget& budget)
      : sets_(sets),
        grammar_(sets.grammar()),
        marked_(marked),
        bans_(bans),
        budget_(budget),
        classes_(sets, marked, bans) {}

  VariantDraft run(Terminal end) && {
    for (const Variant start : marked_.starts) {
      draft_.starts.push_back(variant_for(start, end, {}));
    }
    for (Variant variant; variant.index() < draft_.origins.size() && !budget_.exhausted();
         variant = variant.next()) {
      const Key key = keys_[variant.index()];
      std::vector<Alternative> alternatives;
      for (const Alternative& alternative : marked_.alternatives[std::get<0>(key)]) {
        if (!std::ranges::binary_search(bans_[alternative.mark], std::get<1>(key).index())) {
          split(alternative, std::get<1>(key), std::get<2>(key), alternatives);
        }
      }
      draft_.alternatives.add(std::move(alternatives));
    }
    return std::move(draft_);
  }

 private:
  /// How some symbols may begin. By default, in any way.
  struct Opening {
    bool is_limited = false;
    std::vector<Terminal> tokens{};
    bool may_be_empty = true;

    friend auto operator<=>(const Opening&, const Opening&) = default;
  };

  using Key = std::tuple<Variant, Terminal, Opening>;

  /// An alternative with its children chosen up to `item`.
  struct Partial {
    Item item;
    Opening opening;
    std::vector<Variant> children;
  };

  static std::vector<Terminal> common(Tokens left, Tokens right) {
    std::vector<Terminal> tokens;
    std::ranges::set_intersection(left, right, std::back_inserter(tokens));
    return tokens;
  }

  static Opening both(const Opening& left, const Opening& right) {
    if (!left.is_limited || !right.is_limited) {
      return left.is_limited ? left : right;
    }
    return {true, common(left.tokens, right.tokens), left.may_be_empty && right.may_be_empty};
  }

  /// For each class of tokens that can come after `child`, how the rest of the alternative must begin.
  std::map<Terminal, Opening> continuations(Variant child, Item rest, Terminal next) {
    const IdVector<Terminal, Terminal>& leaders = classes_.leaders(child, budget_);
    std::map<Terminal, Opening> openings;
    const auto opening_for = [&](Terminal token) -> Opening& {
      return openings.try_emplace(leaders[token], Opening{true, {}, false}).first->second;
    };
    for (const Terminal token : sets_.first_after(rest)) {
      opening_for(token).tokens.push_back(token);
    }
    if (sets_.is_nullable_after(rest)) {
      opening_for(next).may_be_empty = true;
    }
    if (openings.size() == 1) {
      openings.begin()->second = {};
    }
    budget_.spend(sets_.first_after(rest).size());
    return openings;
  }

  void choose_child(const Partial& partial, Variant child, Terminal next, std::vector<Partial>& pending) {
    const Symbol symbol = grammar_.symbol_at(partial.item);
    const Opening& opening = partial.opening;
    Opening filled{opening.is_limited, common(opening.tokens, sets_.first(symbol).tokens()),
                   !opening.is_limited};
    if (!sets_.is_nullable(symbol) && filled.tokens.size() == sets_.first(symbol).size()) {
      filled = {};
    }
    const auto push = [&](Variant variant, Opening rest) {
      pending.push_back({partial.item.next(), std::move(rest), partial.children});
      pending.back().children.push_back(variant);
      budget_.spend(partial.children.size());
    };
    for (const auto& [leader, rest] : continuations(child, partial.item.next(), next)) {
      if (!filled.is_limited || !filled.tokens.empty()) {
        push(variant_for(child, leader, filled), rest);
      }
      if (opening.is_limited && sets_.is_nullable(symbol)) {
        push(variant_for(child, leader, {true, {}, true}), both(opening, rest));
      }
    }
  }

  void split(const Alternative& marked, Terminal next, const Opening& opening,
             std::vector<Alternative>& out) {
    std::vector<Partial> pending{{grammar_.first_item(marked.origin), opening, {}}};
    while (!pending.empty() && budget_.spend(kStepsPerPartial)) {
      Partial partial = std::move(pending.back());
      pending.pop_back();
      const Symbol symbol = grammar_.symbol_at(partial.item);
      if (symbol.is_nonterminal()) {
        choose_child(partial, marked.children[partial.children.size()], next, pending);
      } else if (symbol == kEndOfInput && partial.opening.may_be_empty) {
        budget_.spend(VariantDraft::steps_for(grammar_.rhs(marked.origin).size()));
        out.push_back({marked.origin, std::move(partial.children)});
      } else if (!partial.opening.is_limited ||
                 std::ranges::binary_search(partial.opening.tokens, symbol.terminal())) {
        pending.push_back({partial.item.next(), {}, std::move(partial.children)});
      }
    }
  }

  Variant variant_for(Variant marked, Terminal next, const Opening& opening) {
    const auto [entry, is_new] = variants_.try_emplace({marked, next, opening}, keys_.size());
    if (is_new) {
      budget_.spend(kStepsPerVariant + kStepsPerStoredToken * opening.tokens.size());
      keys_.push_back(entry->first);
      draft_.origins.add(marked_.origins[marked]);
    }
    return entry->second;
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const VariantDraft& marked_;
  const TupleSet& bans_;
  Budget& budget_;
  NextClasses classes_;
  std::map<Key, Variant> variants_;
  std::vector<Key> keys_;
  VariantDraft draft_;
};

VariantDraft surviving_variants(const Sets& sets, const LrTable& table, Budget& budget) {
  TupleSet bans;
  VariantDraft by_state = StateSplitter(sets, table, bans).run(budget);
  if (budget.exhausted()) {
    return {};
  }
  const VariantDraft marked = minimised(std::move(by_state), budget);
  return NextSplitter(sets, marked, bans, budget).run(table.automaton().end());
}

/// From variants of the marked grammar to those of the flat one: each is paired with the copies of its rule.
VariantDraft flat_variants(const Grammar& flat, const VariantDraft& marked, Budget& budget) {
  VariantDraft draft;
  TupleSet pairs;
  const auto variant_for = [&](Variant variant, Nonterminal copy) {
    const auto [number, is_new] = pairs.add({variant.index(), copy.index()});
    if (is_new) {
      draft.origins.add(copy);
    }
    return Variant(number);
  };
  const auto paired = [&](const Alternative& alternative, Production copy) {
    budget.spend(VariantDraft::steps_for(flat.rhs(copy).size()));
    Alternative both{copy};
    for (const Symbol symbol : flat.rhs(copy)) {
      if (symbol.is_nonterminal()) {
        both.children.push_back(
            variant_for(alternative.children[both.children.size()], symbol.nonterminal()));
      }
    }
    return both;
  };
  for (const Variant start : marked.starts) {
    draft.starts.push_back(variant_for(start, marked.origins[start]));
  }
  for (Variant variant; variant.index() < draft.origins.size() && !budget.exhausted();
       variant = variant.next()) {
    std::vector<Alternative> alternatives;
    for (const Alternative& alternative : marked.alternatives[Variant(pairs[variant.index()].front())]) {
      for (const Production copy : flat_copies(flat, alternative.origin)) {
        if (flat.lhs(copy) == draft.origins[variant]) {
          alternatives.push_back(paired(alternative, copy));
        }
      }
    }
    draft.alternatives.add(std::move(alternatives));
  }
  return draft;
}

}  // namespace

std::optional<LrStep> find_lr_step(const LrAutomaton& automaton, DerivationView derivation,
                                   const std::function<bool(const LrStep&)>& test) {
  const Grammar& grammar = automaton.grammar();
  Sentence tokens = yield_of(grammar, derivation);
  tokens.push_back(automaton.end());
  const auto length = static_cast<std::size_t>(std::ranges::find(tokens, automaton.end()) - tokens.begin());
  struct Open {
    Production production;
    LrState origin;
  };
  std::vector<Open> open;
  LrState state = automaton.initial(grammar.lhs(derivation.front())).value();
  std::size_t position = 0;
  std::optional<LrStep> found;
  const auto take = [&](LrAction action) {
    const LrStep step{state, tokens[position], action, std::min(position, length), open.back().production};
    if (!found && test(step)) {
      found = step;
    }
  };
  const auto enter = [&](std::size_t node) { open.push_back({derivation[node], state}); };
  const auto shift = [&](Terminal token) {
    take(std::nullopt);
    state = automaton.go(state, token);
    ++position;
  };
  const auto reduce = [&](std::size_t node) {
    take(derivation[node]);
    state = automaton.go(open.back().origin, grammar.lhs(derivation[node]));
    open.pop_back();
  };
  walk(grammar, derivation, enter, shift, reduce);
  enter(0);
  take(std::nullopt);  // To accept is to shift the end.
  return found;
}

bool yacc_keeps(const LrTable& table, DerivationView derivation) {
  return !find_lr_step(table.automaton(), derivation, [&](const LrStep& step) {
    return table.forbids(step.state, step.token, step.action);
  });
}

VariantDraft yacc_variants(const Sets& sets, const LrTable& table, Budget& budget) {
  const Grammar& flat = sets.grammar();
  if (&table.automaton().grammar() == &flat) {
    return surviving_variants(sets, table, budget);
  }
  return flat_variants(flat, surviving_variants(Sets(table.automaton().grammar()), table, budget), budget);
}

}  // namespace gramprobe
