#include "gramprobe/ambiguity/by_length.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/grammar/derivation.hpp"

namespace gramprobe::ambiguity {
namespace {

constexpr std::uint64_t kStepsPerString = 12;          ///< Hashing and shelving one.
constexpr std::size_t kBytesPerString = 128;           ///< Turns the limit on memory into one on strings.
constexpr std::uint64_t kStepsPerItemForCauses = 500;  ///< Few: a shortest witness is known by then.

/// A string is known by its value as a polynomial modulo a prime. Equal values are only a suspicion: the two
/// trees are built and compared.
constexpr std::uint64_t kModulus = (std::uint64_t{1} << 61U) - 1;
constexpr std::uint64_t kBase = 0x0F1E2D3C4B5A6979U;

std::uint64_t multiply_add(std::uint64_t left, std::uint64_t right, std::uint64_t addend) {
  const __uint128_t product = static_cast<__uint128_t>(left) * right + addend;
  return (static_cast<std::uint64_t>(product & kModulus) + static_cast<std::uint64_t>(product >> 61U)) %
         kModulus;
}

/// The length of the longest sentence, if the useful rules have no recursion.
std::optional<std::uint64_t> longest_sentence(const Sets& sets) {
  const Grammar& grammar = sets.grammar();
  Digraph uses{.size = grammar.nonterminals().size()};
  std::vector<Production> useful;
  for (const Item item : grammar.items()) {
    const Production production = grammar.production_of(item);
    if (sets.contexts().is_useful(production) && grammar.is_complete(item)) {
      useful.push_back(production);
    } else if (sets.contexts().is_useful(production) && grammar.symbol_at(item).is_nonterminal()) {
      uses.edges.emplace_back(grammar.lhs(production).index(), grammar.symbol_at(item).nonterminal().index());
    }
  }
  const Components order = strong_components(uses);
  if (std::ranges::any_of(uses.edges,
                          [&](auto edge) { return order.of[edge.first] == order.of[edge.second]; })) {
    return std::nullopt;
  }
  std::ranges::sort(useful, {},
                    [&](Production production) { return order.of[grammar.lhs(production).index()]; });
  IdVector<Nonterminal, TreeSize> longest(uses.size);
  TreeSize overall;
  for (const Production production : useful) {
    TreeSize size;
    for (const Symbol symbol : grammar.rhs(production)) {
      size = size + (symbol.is_terminal() ? kOneToken : longest[symbol.nonterminal()]);
    }
    longest[grammar.lhs(production)] = std::max(longest[grammar.lhs(production)], size);
    overall = std::max(overall, size);
  }
  return overall.tokens;
}

class LengthSearch : public Method {
 public:
  LengthSearch(const Sets& sets, const Representatives& representatives, std::size_t memory_bytes)
      : sets_(sets),
        grammar_(sets.grammar()),
        representatives_(representatives),
        most_strings_(memory_bytes / kBytesPerString),
        longest_(longest_sentence(sets)),
        shelves_(grammar_.symbol_bound() + grammar_.items().size()),
        lifts_(shelves_.size()) {
    for (const Item item : grammar_.items()) {
      if (sets.contexts().is_useful(grammar_.production_of(item)) && !grammar_.is_complete(item)) {
        connect(item);
      }
    }
    std::ranges::stable_sort(joins_, std::greater<>(), [&](Item item) { return context_of(item); });
    for (const Nonterminal start : grammar_.starts()) {
      total_ = std::min(total_, sets.yields().of(start).tokens);
    }
  }

  bool take_turn(const Standing& standing, Budget& budget, Findings& findings) override {
    findings_ = &findings;
    budget_ = &budget;
    while (budget.spend() && can_go_on()) {
      if (!rising_.empty()) {
        lift();
      } else if (next_token_.index() < grammar_.terminals().size()) {
        add_token();
      } else if (next_join_ < joins_.size()) {
        join();
      } else {
        next_join_ = 0;
        findings.cleared = ++total_;
      }
    }
    const bool has_ended = longest_ && total_ > *longest_;
    if (has_ended && reported_.empty()) {
      findings.proof = "finite language";
    }
    spent_on_causes_ += standing.has_shortest() ? budget.spent() : 0;
    return can_go_on() && spent_on_causes_ < kStepsPerItemForCauses * grammar_.items().size();
  }

 private:
  /// A symbol, or the tail of a production from an item on.
  using Node = Id<struct ListedNodeTag>;
  using StringId = Id<struct ListedStringTag>;

  static constexpr StringId kEmpty{std::numeric_limits<std::uint32_t>::max()};

  /// A tail's string is its first symbol's and then the next tail's. A nonterminal's is that of a whole tail.
  struct String {
    std::uint64_t value;
    Node node;
    StringId head;
    StringId rest;
  };

  /// A node's strings of one length.
  struct Shelf {
    std::uint64_t power = kBase;  ///< The base to the power of the length.
    std::vector<StringId> strings{};
  };

  /// `parent` has every string of the child, since the child's sibling, if any, can be empty.
  struct Lift {
    Node parent;
    bool is_head;
  };

  [[nodiscard]] static Node node_of(Symbol symbol) { return Node(symbol.index()); }
  [[nodiscard]] Node node_of(Item item) const { return Node(grammar_.symbol_bound() + item.index()); }
  [[nodiscard]] std::optional<Item> item_of(Node node) const {
    return node.index() < grammar_.symbol_bound()
               ? std::nullopt
               : std::optional(Item(node.index() - grammar_.symbol_bound()));
  }
  [[nodiscard]] std::uint64_t context_of(Item item) const {
    const Nonterminal owner = grammar_.owner_of(item);
    return (sets_.contexts().size(owner).whole + sets_.yields().before(item)).tokens;
  }

  [[nodiscard]] bool can_go_on() const {
    return !is_stuck_ && strings_.size() < most_strings_ && total_ < TreeSize::kHuge / 2 &&
           total_ <= longest_.value_or(kNoLength);
  }

  void connect(Item item) {
    const Symbol symbol = grammar_.symbol_at(item);
    if (grammar_.position_of(item) == 0) {
      lifts_[node_of(item)].push_back({node_of(grammar_.owner_of(item)), true});
    }
    if (sets_.is_nullable_after(item.next())) {
      lifts_[node_of(symbol)].push_back({node_of(item), true});
    }
    if (sets_.is_nullable(symbol)) {
      lifts_[node_of(item.next())].push_back({node_of(item), false});
    }
    if (!grammar_.is_complete(item.next())) {
      joins_.push_back(item);
    }
  }

  void add_token() {
    const Terminal token = std::exchange(next_token_, next_token_.next());
    if (representatives_[token] == token) {
      length_ = 1;
      power_ = kBase;
      add({token.index(), node_of(token), kEmpty, kEmpty});
    }
  }

  void lift() {
    const StringId id = rising_.back();
    rising_.pop_back();
    const String string = strings_[id];
    for (const Lift& lift : lifts_[string.node]) {
      add({string.value, lift.parent, lift.is_head ? id : kEmpty, lift.is_head ? kEmpty : id});
    }
  }

  /// Puts one head before all the rests that fit. Shorter strings come first, so both shelves are complete.
  void join() {
    const Item item = joins_[next_join_];
    length_ = total_ - std::min(total_, context_of(item));
    const auto& heads = shelves_[node_of(grammar_.symbol_at(item))];
    const auto head_shelf = heads.lower_bound(head_length_);
    if (head_shelf == heads.end() || head_shelf->first >= length_) {
      ++next_join_;
      head_length_ = 0;
      return;
    }
    head_length_ = head_shelf->first;
    const auto& rests = shelves_[node_of(item.next())];
    const auto rest_shelf = rests.find(length_ - head_length_);
    budget_->spend(2);
    if (rest_shelf == rests.end() || next_head_ == head_shelf->second.strings.size()) {
      ++head_length_;
      next_head_ = 0;
      return;
    }
    const StringId head = head_shelf->second.strings[next_head_++];
    const Shelf& shelf = rest_shelf->second;
    power_ = multiply_add(head_shelf->second.power, shelf.power, 0);
    for (const StringId rest : shelf.strings) {
      add({multiply_add(strings_[head].value, shelf.power, strings_[rest].value), node_of(item), head, rest});
    }
  }

  void add(const String& string) {
    budget_->spend(kStepsPerString);
    const auto [number, is_new] = known_.add({string.node.index(), static_cast<std::uint32_t>(string.value),
                                              static_cast<std::uint32_t>(string.value >> 32U)});
    if (!is_new) {
      report(strings_[StringId(number)], string);
      return;
    }
    Shelf& shelf = shelves_[string.node][length_];
    shelf.power = power_;
    shelf.strings.push_back(strings_.add(string));
    if (!lifts_[string.node].empty()) {
      rising_.push_back(StringId(number));
    }
  }

  /// Of the many strings that share a cause, only the first of the least length is built.
  void report(const String& first, const String& second) {
    const auto way = [&](const String& string) {
      return item_of(string.node) ? Node() : strings_[string.head].node;
    };
    const auto [entry, is_new] = reported_.try_emplace(
        {first.node, std::min(way(first), way(second)), std::max(way(first), way(second))});
    if (!is_new && entry->second <= length_) {
      return;
    }
    entry->second = length_;
    TreePair trees;
    if (!build(first, trees[0]) || !build(second, trees[1])) {
      findings_->has_unbuilt_pair = true;
      is_stuck_ = true;
    } else if (yield_of(grammar_, trees[0]) != yield_of(grammar_, trees[1])) {
      is_stuck_ = true;  // Two strings with one value: from here on the search would not be exhaustive.
    } else {
      budget_->spend(kStepsPerString * (trees[0].size() + trees[1].size()));
      findings_->pairs.push_back(std::move(trees));
    }
  }

  bool append_shortest(Symbols symbols, TreeSize size, Derivation& out) const {
    if (size.can_build()) {
      sets_.yields().append_derivation(symbols, out);
    }
    return size.can_build() && out.size() <= TreeSize::kBuildLimit;
  }

  /// False if the tree is too large.
  bool build(const String& root, Derivation& out) const {
    struct Part {
      StringId string;
      Symbols empty;  ///< What the part consists of if it has no string.
      TreeSize size;
    };
    std::vector<Part> pending;
    const auto open = [&](const String& string) {
      if (const std::optional<Item> item = item_of(string.node)) {
        pending.push_back({string.rest, grammar_.after(item->next()), sets_.yields().after(item->next())});
        pending.push_back(
            {string.head, grammar_.after(*item).first(1), sets_.yields().of(grammar_.symbol_at(*item))});
      } else if (string.head != kEmpty) {
        out.push_back(grammar_.production_of(*item_of(strings_[string.head].node)));
        pending.push_back({string.head, {}, {}});
      }
    };
    open(root);
    if (const std::optional<Item> item = item_of(root.node)) {
      out.push_back(grammar_.production_of(*item));
      pending.push_back({kEmpty, grammar_.before(*item), sets_.yields().before(*item)});
    }
    while (!pending.empty() && out.size() <= TreeSize::kBuildLimit) {
      const Part part = pending.back();
      pending.pop_back();
      if (part.string != kEmpty) {
        open(strings_[part.string]);
      } else if (!append_shortest(part.empty, part.size, out)) {
        return false;
      }
    }
    return pending.empty();
  }

  const Sets& sets_;
  const Grammar& grammar_;
  const Representatives& representatives_;
  std::size_t most_strings_;
  std::optional<std::uint64_t> longest_;

  IdVector<StringId, String> strings_;
  TupleSet known_;  ///< Node and value, numbered as `strings_` is.
  IdVector<Node, std::map<std::uint64_t, Shelf>> shelves_;
  IdVector<Node, std::vector<Lift>> lifts_;
  std::vector<Item> joins_;  ///< Tails of two or more symbols, those with the longest context first.
  std::map<std::tuple<Node, Node, Node>, std::uint64_t> reported_;

  // Where the search stands. All strings in `rising_` have `length_` tokens.
  std::uint64_t total_ = kNoLength;  ///< Of a string and its shortest context.
  Terminal next_token_ = kEndOfInput.next();
  std::size_t next_join_ = 0;
  std::uint64_t head_length_ = 0;
  std::size_t next_head_ = 0;
  std::uint64_t length_ = 0;
  std::uint64_t power_ = 0;
  std::vector<StringId> rising_;
  bool is_stuck_ = false;
  std::uint64_t spent_on_causes_ = 0;  ///< Since a shortest witness was known.

  Findings* findings_ = nullptr;
  Budget* budget_ = nullptr;
};

}  // namespace

MethodPtr search_by_length(const Sets& sets, const Representatives& representatives,
                           std::size_t memory_bytes) {
  return std::make_unique<LengthSearch>(sets, representatives, memory_bytes);
}

}  // namespace gramprobe::ambiguity
