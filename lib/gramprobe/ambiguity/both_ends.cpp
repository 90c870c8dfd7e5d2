#include "gramprobe/ambiguity/both_ends.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <iterator>
#include <list>
#include <optional>

#include "gramprobe/ambiguity/balance.hpp"
#include "gramprobe/base/min_queue.hpp"
#include "gramprobe/base/tuple_set.hpp"

namespace gramprobe::ambiguity {
namespace {

using Form = std::vector<Symbol>;
using Forms = std::array<Form, 2>;

constexpr std::uint64_t kDividingSteps = 1'000'000;  ///< The first condition is quadratic in the worst case.

/// Also true if the budget runs out.
bool may_hold_any(const Sets& sets, Nonterminal root, const TerminalSet& tokens, Budget& budget) {
  const Grammar& grammar = sets.grammar();
  TupleSet seen;
  seen.add({root.index()});
  for (std::size_t done = 0; done < seen.size(); ++done) {
    for (const Production production : grammar.alternatives(Nonterminal(seen[done].front()))) {
      for (const Symbol symbol :
           sets.contexts().is_useful(production) ? grammar.rhs(production) : Symbols()) {
        if (!budget.spend() || (symbol.is_terminal() && tokens.contains(symbol.terminal()))) {
          return true;
        }
        if (symbol.is_nonterminal()) {
          seen.add({symbol.nonterminal().index()});
        }
      }
    }
  }
  return false;
}

/// If a nonterminal could end in two places, what lies between would be in it, and would start the rest.
bool divides_in_one_way(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  Budget budget(kDividingSteps);
  for (const Item item : grammar.items()) {
    const Symbol symbol = grammar.symbol_at(item);
    if (symbol.is_nonterminal() && sets.contexts().is_useful(grammar.production_of(item)) &&
        !std::ranges::all_of(grammar.after(item.next()), &Symbol::is_terminal) &&
        may_hold_any(sets, symbol.nonterminal(), sets.first_after(item.next()), budget)) {
      return false;
    }
  }
  return true;
}

/// Replacing the first or the last nonterminal of one form.
struct Expansion {
  Production production{};
  std::uint8_t side = 0;
  bool is_last = false;
};

/// From a nonterminal's own production on. In preorder, a leaf's children go straight after it.
Derivation tree_from(const Grammar& grammar, const std::vector<Expansion>& expansions) {
  std::list<Production> tree(1);
  std::deque<std::list<Production>::iterator> leaves{tree.begin()};
  for (const Expansion& expansion : expansions) {
    auto leaf = expansion.is_last ? leaves.end() - 1 : leaves.begin();
    **leaf = expansion.production;
    const auto after = std::next(*leaf);
    leaf = leaves.erase(leaf);
    for (const Symbol symbol : grammar.rhs(expansion.production)) {
      if (symbol.is_nonterminal()) {
        leaf = std::next(leaves.insert(leaf, tree.emplace(after)));
      }
    }
  }
  return {tree.begin(), tree.end()};
}

Symbol end_of(Symbols form, bool is_last) {
  if (form.empty()) {
    return kEndOfInput;
  }
  return is_last ? form.back() : form.front();
}

/// False if the ends are different tokens.
bool strike_common_tokens(std::array<Symbols, 2>& forms) {
  for (const bool is_last : {false, true}) {
    while (end_of(forms[0], is_last).is_terminal() && end_of(forms[1], is_last).is_terminal() &&
           !(forms[0].empty() && forms[1].empty())) {
      if (end_of(forms[0], is_last) != end_of(forms[1], is_last)) {
        return false;
      }
      for (Symbols& form : forms) {
        form = form.subspan(is_last ? 0 : 1, form.size() - 1);
      }
    }
  }
  return true;
}

class EndMatcher : public Method {
 public:
  EndMatcher(const Sets& sets, std::size_t memory_bytes)
      : sets_(sets),
        grammar_(sets.grammar()),
        memory_bytes_(memory_bytes),
        applies_(divides_in_one_way(sets)),
        balance_(sets) {}

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    budget_ = &budget;
    while (applies_ && !standing.has_witness() && !goal_ && has_room()) {
      if (!budget.spend()) {
        return true;
      }
      if (first_.index() < grammar_.productions().size()) {
        start_next_pair();
      } else if (!queue_.empty()) {
        expand(queue_.pop().second);
      } else {
        findings.proof = "disjoint alternatives";
        return false;
      }
    }
    if (goal_) {
      findings.pairs.push_back(trees());
    }
    return false;
  }

 private:
  using PairId = Id<struct FormPairTag>;

  /// How a pair of forms came about: from another by one expansion, or from two alternatives.
  struct Origin {
    std::optional<PairId> parent{};
    Expansion expansion{};
    Production other{};
    std::uint32_t depth = 0;
  };

  [[nodiscard]] bool has_room() const {
    return seen_.bytes() + 2 * std::bit_ceil(origins_.size()) * sizeof(Origin) < memory_bytes_;
  }

  void start_next_pair() {
    const auto alternatives = grammar_.alternatives(grammar_.lhs(first_));
    if (next_other_ == alternatives.size() || alternatives[next_other_] == first_) {
      first_ = first_.next();
      next_other_ = 0;
      return;
    }
    const Production other = alternatives[next_other_++];
    if (sets_.contexts().is_useful(first_) && sets_.contexts().is_useful(other)) {
      offer({grammar_.rhs(first_), grammar_.rhs(other)}, {.expansion = {first_}, .other = other});
    }
  }

  /// A form of tokens alone has room for no more than it has.
  [[nodiscard]] bool can_fit(Symbols inner, Symbols outer) const {
    TreeSize least;
    for (const Symbol symbol : inner) {
      least = least + sets_.yields().of(symbol);
    }
    return least.tokens <= outer.size() || !std::ranges::all_of(outer, &Symbol::is_terminal);
  }

  void offer(std::array<Symbols, 2> forms, const Origin& origin) {
    budget_->spend(4);
    if (!strike_common_tokens(forms) || !can_fit(forms[0], forms[1]) || !can_fit(forms[1], forms[0])) {
      return;
    }
    budget_->spend(balance_.measures() * (forms[0].size() + forms[1].size()) / 8);
    if (balance_.separates(forms[0], forms[1])) {
      return;
    }
    key_.assign(1, static_cast<std::uint32_t>(forms[0].size()));
    for (const Symbols form : forms) {
      std::ranges::transform(form, std::back_inserter(key_), &Symbol::index);
    }
    budget_->spend(20 + key_.size());
    if (seen_.add(key_).is_new) {
      const PairId id = origins_.add(origin);
      queue_.push(key_.size() + origin.depth / 16, id);
      goal_ = key_.size() == 1 ? id : goal_;
    }
  }

  [[nodiscard]] Forms forms_of(PairId id) const {
    const TupleSet::Tuple key = seen_[id.index()];
    Forms forms;
    for (std::size_t at = 1; at < key.size(); ++at) {
      const std::uint32_t index = key[at] / 2;
      forms[at <= key[0] ? 0 : 1].push_back(key[at] % 2 == 0 ? Symbol(Terminal(index))
                                                             : Symbol(Nonterminal(index)));
    }
    return forms;
  }

  /// The expansions of one end that do not clash with the other form at once.
  [[nodiscard]] std::vector<Expansion> choices(const Forms& forms, std::uint8_t side, bool is_last) const {
    const Symbol facing = end_of(forms[1 - side], is_last);
    std::vector<Expansion> found;
    for (const Production production : grammar_.alternatives(end_of(forms[side], is_last).nonterminal())) {
      const Symbol own = end_of(grammar_.rhs(production), is_last);
      const bool clashes = own.is_terminal() && own != kEndOfInput && facing.is_terminal() && own != facing;
      if (sets_.contexts().is_useful(production) && !clashes) {
        found.push_back({production, side, is_last});
      }
      budget_->spend();
    }
    return found;
  }

  // Striking has left a nonterminal at one end at least. Any one end covers all common strings.
  void expand(PairId id) {
    const Forms forms = forms_of(id);
    std::optional<std::vector<Expansion>> fewest;
    for (const std::uint8_t side : {std::uint8_t{0}, std::uint8_t{1}}) {
      for (const bool is_last : {false, true}) {
        if (end_of(forms[side], is_last).is_nonterminal()) {
          std::vector<Expansion> each = choices(forms, side, is_last);
          fewest = fewest && fewest->size() <= each.size() ? std::move(fewest) : std::move(each);
        }
      }
    }
    for (const Expansion& expansion : fewest.value()) {
      Form form = forms[expansion.side];
      const Symbols rhs = grammar_.rhs(expansion.production);
      form.insert(form.erase(expansion.is_last ? form.end() - 1 : form.begin()), rhs.begin(), rhs.end());
      std::array<Symbols, 2> next{forms[0], forms[1]};
      next[expansion.side] = form;
      offer(next, {.parent = id, .expansion = expansion, .depth = origins_[id].depth + 1});
    }
  }

  [[nodiscard]] TreePair trees() const {
    std::array<std::vector<Expansion>, 2> expansions;
    for (std::optional<PairId> id = goal_; id; id = origins_[*id].parent) {
      const Origin& origin = origins_[*id];
      expansions[origin.expansion.side].push_back(origin.expansion);
      if (!origin.parent) {
        expansions[1].push_back({origin.other});
      }
    }
    std::ranges::reverse(expansions[0]);
    std::ranges::reverse(expansions[1]);
    return {tree_from(grammar_, expansions[0]), tree_from(grammar_, expansions[1])};
  }

  const Sets& sets_;
  const Grammar& grammar_;
  std::size_t memory_bytes_;
  bool applies_;
  TokenBalance balance_;
  Production first_{};
  std::size_t next_other_ = 0;
  TupleSet seen_;                        ///< The length of the first form, and then the symbols of both.
  IdVector<PairId, Origin> origins_;     ///< One for each of `seen_`.
  MinQueue<std::size_t, PairId> queue_;  ///< Short forms first.
  std::optional<PairId> goal_;
  std::vector<std::uint32_t> key_;
  Budget* budget_ = nullptr;
};

}  // namespace

MethodPtr match_both_ends(const Sets& sets, std::size_t memory_bytes) {
  return std::make_unique<EndMatcher>(sets, memory_bytes);
}

}  // namespace gramprobe::ambiguity
