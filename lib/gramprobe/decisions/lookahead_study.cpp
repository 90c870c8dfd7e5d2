#include "gramprobe/decisions/lookahead_study.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "gramprobe/analysis/sets/contexts.hpp"
#include "gramprobe/base/distinct.hpp"
#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/lower/marked_grammar.hpp"

namespace gramprobe {
namespace {

// At effort 1. A step is one move of a scan or of the parser.
constexpr std::uint64_t kStudySteps = 200'000'000;  ///< For the whole grammar: a few seconds.
constexpr std::uint64_t kStepsForOneTest =
    2'000'000;                                 ///< So that a hundred hard ones cannot starve the rest.
constexpr std::uint64_t kStepsForAState = 20;  ///< It is hashed, queued and kept.
constexpr std::uint64_t kMostStepsForOneTest = 200'000'000;  ///< At any effort: about a gigabyte of states.

/// Nobody writes a larger count, and each token more can multiply the prefixes.
constexpr std::size_t kDeepestPrefix = 16;

/// The derivations that go on from some alternatives, as a queue of states.
class Continuations {
 public:
  using Prefix = Id<struct LookaheadPrefixTag>;
  using Node = Id<struct LookaheadNodeTag>;

  Continuations(const JavaccChoices& choices, const ShortestYields& yields, const ShortestContexts& contexts,
                Budget& budget)
      : choices_(choices),
        grammar_(choices.grammar()),
        yields_(yields),
        contexts_(contexts),
        budget_(budget) {}

  void begin_with(Production production) {
    add({.root = grammar_.lhs(production)}, grammar_.first_item(production), Move::Begin);
  }

  /// That with the shortest completion; of those, the newest.
  std::optional<Node> next() {
    return queue_.empty() || budget_.exhausted() ? std::nullopt : std::optional(queue_.pop().second);
  }

  [[nodiscard]] Prefix prefix(Node node) const { return states_[node].prefix; }
  [[nodiscard]] bool has_new_prefix(Node node) const {
    return states_[node].move == Move::Begin || states_[node].move == Move::Read;
  }

  [[nodiscard]] Sentence tokens(Prefix prefix) const {
    Sentence tokens;
    for (; prefix != Prefix(0); prefix = prefixes_.pop(prefix)) {
      tokens.push_back(prefixes_.top(prefix));
    }
    std::ranges::reverse(tokens);
    return tokens;
  }

  /// Queues what can come after `node`; if `wanted` is given, only what may read one of those tokens next.
  void go_on(Node node, const std::vector<Terminal>* wanted) {
    State state = states_[node];
    state.parent = node;
    if (state.stack == Stack(0)) {
      climb(state, wanted);
      return;
    }
    const Item item = stacks_.top(state.stack);
    const Symbol symbol = grammar_.symbol_at(item);
    state.stack = pushed(stacks_.pop(state.stack), item.next());
    if (symbol.is_terminal()) {
      read(state, symbol.terminal(), wanted);
      return;
    }
    for (const Production production : grammar_.alternatives(symbol.nonterminal())) {
      const auto opens = [&](Terminal token) { return choices_.first(production).contains(token); };
      budget_.spend();
      if (wanted == nullptr || choices_.is_nullable(production) || std::ranges::any_of(*wanted, opens)) {
        add(state, grammar_.first_item(production), Move::Expand);
      }
    }
  }

  /// The shortest whole tree, and the index in it of the alternative that was begun with.
  [[nodiscard]] std::optional<std::pair<Derivation, std::size_t>> completed(Node node) const {
    const State& last = states_[node];
    if (!size_of(last).can_build()) {
      return std::nullopt;
    }
    Spine spine = contexts_.spine(last.root);
    Derivation rest;
    for (Node at = node;; at = states_[at].parent) {
      const State& state = states_[at];
      if (state.move == Move::Climb) {
        spine.emplace_back(state.item.index() - 1);
      } else if (state.move != Move::Read) {
        rest.push_back(grammar_.production_of(state.item));
      }
      if (state.move == Move::Begin) {
        break;
      }
    }
    return assembled(last, spine, rest);
  }

 private:
  using Stack = Id<struct LookaheadStackTag>;
  enum class Move : std::uint8_t { Begin, Expand, Read, Climb };

  struct State {
    Prefix prefix{};
    Stack stack{};
    Nonterminal root{};  ///< The outermost rule so far.
    TreeSize done{};     ///< Of what stands to the left of the stack, under the root.
    Node parent{};
    Move move = Move::Begin;
    Item item{};  ///< That the move has pushed.
  };

  [[nodiscard]] TreeSize size_of(const State& state) const {
    return state.done + stacks_.summary(state.stack) + contexts_.size(state.root).whole;
  }

  Stack pushed(Stack below, Item item) {
    return grammar_.is_complete(item)
               ? below
               : stacks_.push(below, item, [&](TreeSize size) { return size + yields_.after(item); });
  }

  void add(State state, std::optional<Item> item, Move move) {
    budget_.spend(kStepsForAState);
    state.move = move;
    if (item) {
      state.item = *item;
      state.stack = pushed(state.stack, *item);
      state.done = state.done + kOneProduction;
    }
    const TreeSize size = size_of(state);
    if (size.exists() && seen_.add({state.prefix.index(), state.stack.index(), state.root.index()}).is_new) {
      queue_.push({size.tokens, ~states_.size()}, Node(states_.size()));
      states_.add(state);
    }
  }

  void read(State state, Terminal token, const std::vector<Terminal>* wanted) {
    const bool has_ended = prefixes_.top(state.prefix) == choices_.end_token();
    if ((wanted == nullptr || std::ranges::binary_search(*wanted, token)) &&
        (!has_ended || token == choices_.end_token())) {
      state.prefix = prefixes_.push(state.prefix, token, [](std::monostate none) { return none; });
      state.done = state.done + kOneToken;
      add(state, std::nullopt, Move::Read);
    }
  }

  void climb(const State& state, const std::vector<Terminal>* wanted) {
    if (std::ranges::count(grammar_.starts(), state.root) > 0) {
      read(state, choices_.end_token(), wanted);
    }
    for (const Item use : grammar_.uses(state.root)) {
      State outer = state;
      outer.root = grammar_.owner_of(use);
      outer.done = state.done + yields_.before(use);
      add(outer, use.next(), Move::Climb);
    }
  }

  /// `reversed` has the productions from the alternative on, the last first.
  [[nodiscard]] std::pair<Derivation, std::size_t> assembled(const State& last, const Spine& spine,
                                                             const Derivation& reversed) const {
    Derivation tree;
    for (const Item item : spine) {
      tree.push_back(grammar_.production_of(item));
      yields_.append_derivation(grammar_.before(item), tree);
    }
    const std::size_t node = tree.size();
    tree.insert(tree.end(), reversed.rbegin(), reversed.rend());
    for (Stack stack = last.stack; stack != Stack(0); stack = stacks_.pop(stack)) {
      yields_.append_derivation(grammar_.after(stacks_.top(stack)), tree);
    }
    const Spine outer = contexts_.spine(last.root);
    for (auto item = outer.rbegin(); item != outer.rend(); ++item) {
      yields_.append_derivation(grammar_.after(item->next()), tree);
    }
    return {std::move(tree), node};
  }

  const JavaccChoices& choices_;
  const Grammar& grammar_;
  const ShortestYields& yields_;
  const ShortestContexts& contexts_;
  Budget& budget_;
  InternedStacks<Prefix, Terminal> prefixes_;
  InternedStacks<Stack, Item, TreeSize> stacks_;
  IdVector<Node, State> states_;
  TupleSet seen_;
  MinQueue<std::pair<std::uint64_t, std::size_t>, Node> queue_;
};

/// What a scan makes of a prefix.
struct PrefixView {
  std::size_t length = 0;
  Answer answer = Answer::No;      ///< If none of `wanted` comes next.
  std::vector<Terminal> wanted{};  ///< Ascending.

  [[nodiscard]] bool is_surely(Answer sure) const { return answer == sure && wanted.empty(); }
};

class LookaheadStudent {
 public:
  LookaheadStudent(const JavaccParser& parser, const Effort& effort)
      : parser_(parser),
        choices_(parser.choices()),
        grammar_(choices_.grammar()),
        yields_(grammar_),
        contexts_(grammar_, yields_, grammar_.starts()),
        effort_(effort) {}

  std::vector<LookaheadStudy> run(std::optional<Nonterminal> only_rule) && {
    for (const Production production : grammar_.productions()) {
      const Nonterminal symbol = grammar_.lhs(production);
      const bool is_tested = production != grammar_.alternatives(symbol).back() || may_decline(production);
      if (is_tested && contexts_.is_useful(symbol) &&
          (!only_rule || grammar_.info(symbol).rule == *only_rule)) {
        studies_[production].tested = production;
      }
    }
    Budget budget = effort_.bounded().budget(kStudySteps);
    const std::uint64_t share = std::min(effort_.scaled(kStepsForOneTest), kMostStepsForOneTest);
    for (auto& [production, study] : studies_) {
      BudgetShare own(budget, share);
      seek_stolen(study, own);
    }
    for (auto& [production, study] : studies_) {
      BudgetShare own(budget, share / 4);  // Most of these neither end nor find anything.
      if (may_decline(production)) {
        study.is_cut_short =
            !seek_declined(study, choices_.test(production).tokens, own) || study.is_cut_short;
      }
      if (study.overlap && study.need == LookaheadStudy::Need::Exactly) {
        seek_declined(study, static_cast<std::uint32_t>(study.tokens), own);
      }
    }
    std::vector<LookaheadStudy> all;
    for (auto& [production, study] : studies_) {
      all.push_back(std::move(study));
    }
    return all;
  }

 private:
  using Node = Continuations::Node;
  using Views = std::map<Continuations::Prefix, PrefixView>;

  [[nodiscard]] bool has_condition(Production production) const {
    const Lookahead* const written = choices_.test(production).written;
    return written != nullptr && written->condition;
  }

  [[nodiscard]] bool may_decline(Production production) const {
    const JavaccChoices::Test& test = choices_.test(production);
    return test.is_scan || test.pattern != production || has_condition(production);
  }

  const PrefixView& view_of(const Continuations& search, Node node, Production tested, std::uint32_t tokens,
                            Views& views, Budget& budget) const {
    const auto [entry, is_new] = views.try_emplace(search.prefix(node));
    PrefixView& view = entry->second;
    if (is_new) {
      const Sentence prefix = search.tokens(entry->first);
      view.length = prefix.size();
      view.answer = tokens == 0 ? Answer::Yes
                                : choices_.scan(choices_.test(tested).pattern, tokens,
                                                {.tokens = prefix, .wanted = &view.wanted}, budget);
      const JavaccChoices::Test& test = choices_.test(tested);
      if (prefix.empty() &&
          !test.is_scan) {  // The set also has tokens that an empty alternative hides from a scan.
        view.wanted.insert(view.wanted.end(), choices_.first(test.pattern).begin(),
                           choices_.first(test.pattern).end());
      }
      sort_distinct(view.wanted);
    }
    return view;
  }

  void seek_stolen(LookaheadStudy& study, Budget& budget) {
    Continuations search(choices_, yields_, contexts_, budget);
    const std::span<const Production> all = grammar_.alternatives(grammar_.lhs(study.tested));
    std::for_each(std::ranges::upper_bound(all, study.tested), all.end(),
                  [&](Production later) { search.begin_with(later); });
    const std::uint32_t usual = choices_.test(study.tested).tokens;
    bool is_exact = true;
    Views views;
    while (const std::optional<Node> node = search.next()) {
      const PrefixView& view = view_of(search, *node, study.tested, kUnbounded, views, budget);
      const bool is_dead = view.is_surely(Answer::No);
      if (is_dead && view.length > 1) {
        continue;
      }
      study.tokens = std::max(study.tokens, view.length + 1);
      study.need = view.is_surely(Answer::Yes) ? LookaheadStudy::Need::Context : study.need;
      if (!study.stolen && search.has_new_prefix(*node) &&
          (view.length >= usual || view.is_surely(Answer::Yes))) {
        try_sentence(search, *node, study, budget);
      }
      is_exact = is_exact && view.answer != Answer::Maybe && view.length < kDeepestPrefix;
      if (study.stolen && (study.need == LookaheadStudy::Need::Context || !is_exact)) {
        return;
      }
      if (!is_dead && view.length < kDeepestPrefix) {
        search.go_on(*node, view.answer == Answer::No ? &view.wanted : nullptr);
      }
    }
    study.is_cut_short = !is_exact || budget.exhausted();
    if (!study.is_cut_short && study.need != LookaheadStudy::Need::Context) {
      study.need = LookaheadStudy::Need::Exactly;
    }
  }

  /// With `tokens` in the place of the test's own count. False if the search is cut short.
  bool seek_declined(LookaheadStudy& study, std::uint32_t tokens, Budget& budget) {
    Continuations search(choices_, yields_, contexts_, budget);
    search.begin_with(study.tested);
    const bool is_trial = tokens != choices_.test(study.tested).tokens;
    const bool is_conditional = !is_trial && has_condition(study.tested);
    bool is_whole = true;
    Views views;
    while (const std::optional<Node> node = search.next()) {
      const PrefixView& view = view_of(search, *node, study.tested, tokens, views, budget);
      if (is_trial && view.is_surely(Answer::No)) {
        study.would_decline = true;
        return true;
      }
      if (search.has_new_prefix(*node) && (view.is_surely(Answer::No) || is_conditional)) {
        try_sentence(search, *node, study, budget);
      }
      if (study.declined && !is_trial) {
        return true;
      }
      is_whole = is_whole && view.answer != Answer::Maybe && !view.is_surely(Answer::No) &&
                 view.length < kDeepestPrefix;
      if (view.length < kDeepestPrefix &&
          (!view.wanted.empty() || view.answer == Answer::No || is_conditional)) {
        search.go_on(*node, nullptr);
      }
    }
    return is_whole && !budget.exhausted();
  }

  /// A loss goes to whichever test is to blame for it.
  void try_sentence(const Continuations& search, Node node, LookaheadStudy& study, Budget& budget) {
    const auto whole = search.completed(node);
    if (!whole) {
      return;
    }
    const auto& [tree, index] = *whole;
    budget.spend(4 * tree.size());  // For building it, and three passes.
    Misreading found{.start = grammar_.lhs(tree.front()), .tokens = yield_of(grammar_, tree)};
    while (!found.tokens.empty() && found.tokens.back() == choices_.end_token()) {
      found.tokens.pop_back();
    }
    if (std::ranges::count(found.tokens, choices_.end_token()) > 0) {
      return;
    }
    if (!study.overlap && tree[index] != study.tested) {
      const std::size_t position =
          std::min(extents_of(grammar_, tree)[index].first_token, found.tokens.size());
      found.turn = {index, position, tree[index], study.tested};
      const bool passes = choices_.passes(study.tested, {found.tokens, position}, budget) == Answer::Yes;
      study.overlap = passes ? std::optional(found) : std::nullopt;
    }
    if (parser_.parse(found.start, found.tokens, budget).surely_rejects()) {
      blame(tree, std::move(found), budget);
    }
  }

  void blame(const Derivation& tree, Misreading lost, Budget& budget) {
    const std::optional<WrongTurn> turn = parser_.fatal_turn(tree, lost.tokens, budget);
    const auto study = turn ? studies_.find(turn->tested) : studies_.end();
    if (study == studies_.end()) {
      return;
    }
    std::optional<Misreading>& known =
        turn->tested == turn->needed ? study->second.declined : study->second.stolen;
    if (known && known->tokens.size() <= lost.tokens.size()) {
      return;
    }
    const Grammar& flat = choices_.language().grammar();
    if (!derives(flat, lost.start, flat_tree(flat, tree), lost.tokens)) {
      throw std::logic_error("the tree of a sentence that JavaCC's parser loses does not replay");
    }
    lost.turn = *turn;
    known = std::move(lost);
  }

  const JavaccParser& parser_;
  const JavaccChoices& choices_;
  const Grammar& grammar_;
  ShortestYields yields_;
  ShortestContexts contexts_;
  const Effort& effort_;
  std::map<Production, LookaheadStudy> studies_;
};

}  // namespace

std::vector<LookaheadStudy> study_lookaheads(const JavaccParser& parser, const Effort& effort,
                                             std::optional<Nonterminal> only_rule) {
  return LookaheadStudent(parser, effort).run(only_rule);
}

}  // namespace gramprobe
