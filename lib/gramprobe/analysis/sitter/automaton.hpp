/// The canonical LR(1) automaton of a grammar for tree-sitter, built only as far as it is walked.
///
/// LALR(1) will not do: the lexer tries just the tokens that a state can take, so one lookahead too many
/// changes how text is read. The whole automaton of C has tens of thousands of states, of which one input
/// needs hundreds. A state is a *core*, which is an LR(0) state, and a set of lookaheads for each of its
/// kernel items. All that takes a closure is done once for a core, so a new state costs only some unions,
/// which are cached.
///
/// An item keeps of its past only what can still matter, so items that go on alike are one. That undoes most
/// of the multiplying out. For one thread.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/lower/sitter_grammar.hpp"

namespace gramprobe::sitter {

using State = Id<struct SitterStateTag>;
using ItemId = Id<struct SitterItemTag>;

struct ItemInfo {
  std::optional<Nonterminal> variable{};  ///< None for `• start` and `start •`.
  std::uint32_t dot = 0;
  std::int32_t dynamic = 0;
  SitterStep last{};  ///< The step before the dot, whose precedence is the item's.
  std::optional<SitterStep> next{};
  ItemId successor{};
};

/// The tokens on which a state can act.
struct Expected {
  std::vector<Terminal> tokens{};  ///< Ascending.
  std::uint32_t reserved = 0;      ///< The words that `word` does not stand for here.
};

class Automaton {
 public:
  /// Keeps a reference to `grammar`.
  explicit Automaton(const SitterGrammar& grammar);

  [[nodiscard]] const SitterGrammar& grammar() const { return grammar_; }
  [[nodiscard]] std::size_t size() const { return states_.size(); }
  [[nodiscard]] bool is_full() const;
  [[nodiscard]] const ItemInfo& info(ItemId item) const { return items_[item]; }

  /// Before any of these variables and then the end.
  State initial(std::span<const Nonterminal> variables);

  /// Those with a transition, ascending.
  std::span<const Symbol> symbols(State state) { return core_of(state).symbols; }
  bool has_transition(State state, Symbol symbol);
  State go(State state, Symbol symbol);

  /// The complete items with this lookahead.
  std::vector<ItemId> reductions(State state, Terminal token);

  /// The items that have read something, and can go on with this token.
  std::vector<ItemId> continuations(State state, Terminal token);

  /// The variables of the items that stand before `symbol`.
  std::vector<Nonterminal> users(State state, Nonterminal symbol);

  /// The tokens on which there is more than one action, before precedence.
  std::vector<Terminal> contested(State state);

  /// States that expect the same have the same number.
  std::uint32_t expected_number(State state);
  [[nodiscard]] Expected expected(std::uint32_t number) const;

 private:
  /// One for each terminal; then `word` again, for each set of reserved words but the first.
  using Bits = std::vector<std::uint32_t>;
  using SetId = std::uint32_t;

  /// How lookaheads follow from a state's: some fixed ones, and those of some kernel items.
  struct Recipe {
    SetId fixed = 0;
    std::vector<std::uint32_t> kernel{};
    friend auto operator<=>(const Recipe&, const Recipe&) = default;
  };

  struct Transition {
    std::uint32_t core = 0;
    std::vector<std::uint32_t> recipes{};  ///< One for each kernel item there.
  };

  struct Core {
    bool is_built = false;
    std::vector<ItemId> items{};  ///< The kernel, and then its closure.
    std::vector<Symbol> symbols{};
    std::vector<Transition> transitions{};
    std::vector<Recipe> recipes{};
    std::vector<std::pair<ItemId, std::uint32_t>> reductions{};  ///< With their recipes.
    SetId shifted = 0;
  };

  /// A variable that another can start with.
  struct Corner {
    SetId followers = 0;
    bool can_be_last = false;
  };

  ItemId add_items(std::optional<Nonterminal> variable, const SitterProduction& production);
  void find_first_sets();
  [[nodiscard]] std::uint32_t bit_of(const SitterStep& step) const;
  [[nodiscard]] bool has_token(SetId set, Terminal token) const;
  SetId first_of(const SitterStep& step);
  SetId unite(SetId left, SetId right);
  bool include(const Recipe& more, Recipe& recipe);
  std::unordered_map<Nonterminal, Recipe> close(std::span<const ItemId> kernel);
  void build(std::uint32_t number);
  std::uint32_t core_number(std::span<const std::uint32_t> kernel);
  const Core& core_of(State state);
  SetId lookaheads(State state, const Recipe& recipe);

  const SitterGrammar& grammar_;
  std::size_t words_;  ///< In a set.
  TupleSet item_keys_;
  TupleSet pasts_;
  IdVector<ItemId, ItemInfo> items_;
  IdVector<Nonterminal, std::vector<ItemId>> first_items_;
  IdVector<Nonterminal, SetId> first_sets_;
  IdVector<Nonterminal, std::vector<std::pair<Nonterminal, Corner>>> corners_;
  TupleSet sets_;  ///< The first is empty.
  std::unordered_map<std::uint64_t, SetId> unions_;
  TupleSet kernels_;
  std::deque<Core> cores_;
  TupleSet states_;  ///< A core, and then its sets.
  std::vector<std::uint32_t> key_;
};

}  // namespace gramprobe::sitter
