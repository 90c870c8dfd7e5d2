#include "gramprobe/generate/sample/uniform.hpp"

#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/sample/expander.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/wording.hpp"

namespace gramprobe {
namespace {

constexpr double kBase = 0x1p256;
constexpr std::uint64_t kCountingLimit = 1'500'000'000;
constexpr std::uint64_t kCountLimit = 50'000'000;

}  // namespace

TreeMass::TreeMass(double digits, std::int64_t scale) : digits_(digits), scale_(scale) {
  for (; digits_ >= kBase; ++scale_) {
    digits_ /= kBase;
  }
  for (; digits_ > 0 && digits_ < 1; --scale_) {
    digits_ *= kBase;
  }
}

TreeMass& TreeMass::operator+=(TreeMass other) {
  if (digits_ == 0 || (other.digits_ != 0 && other.scale_ > scale_)) {
    std::swap(*this, other);
  }
  if (scale_ - other.scale_ <= 1) {
    *this = {digits_ + (scale_ == other.scale_ ? other.digits_ : other.digits_ / kBase), scale_};
  }
  return *this;
}

double TreeMass::share_of(TreeMass whole) const {
  if (digits_ == 0 || whole.scale_ - scale_ > 1) {
    return 0;
  }
  return digits_ / whole.digits_ / (scale_ == whole.scale_ ? 1 : kBase);
}

UniformSampler::UniformSampler(const LengthSets& lengths, Nonterminal start, Weights weights)
    : lengths_(lengths),
      grammar_(lengths.sets().grammar()),
      start_(start),
      weights_(std::move(weights)),
      trees_(lengths.set_count()) {
  const std::vector<Node> order = counting_order();
  std::uint64_t steps = 0;
  std::uint64_t counts = 0;
  for (const Node& node : order) {
    const std::uint64_t slacks =
        1 + lengths.bound(node.symbol ? LengthSets::of(*node.symbol) : lengths.after(node.item));
    const auto [least, most] =
        node.symbol ? std::pair<std::size_t, std::size_t>(0, grammar_.alternatives(*node.symbol).size())
                    : lengths.share_bounds(node.item, slacks / 2);
    steps = std::min(steps + (slacks * (most - least + 1)), kCountingLimit + 1);
    counts += slacks;
  }
  if (steps > kCountingLimit || counts > kCountLimit) {
    throw LimitError({},
                     "counting the trees of sentences this long passes the limit of " +
                         counted(kCountingLimit, "step") + " and 800 MB",
                     "ask for shorter sentences, or leave out --uniform");
  }
  trees_[lengths.only_terminals()] = {TreeMass(1)};
  for (std::size_t slack = 0; slack <= lengths.bound(LengthSets::of(start)); ++slack) {
    std::ranges::for_each(order, [&](const Node& node) { count(node); });
  }
}

/// At one slack, a node depends on others only through productions with no detour.
std::vector<UniformSampler::Node> UniformSampler::counting_order() const {
  const ShortestContexts contexts(grammar_, lengths_.sets().yields(), {&start_, 1});
  Digraph needs{.size = lengths_.set_count()};
  IdVector<Set, std::optional<Node>> nodes(needs.size);
  for (const Production production : grammar_.productions()) {
    if (!contexts.is_useful(production)) {
      continue;
    }
    const Set lhs = LengthSets::of(grammar_.lhs(production));
    nodes[lhs] = {.symbol = grammar_.lhs(production)};
    if (lengths_.detour(production) == 0) {
      needs.edges.emplace_back(lhs.index(), lengths_.after(grammar_.first_item(production)).index());
    }
    for (Item item = grammar_.first_item(production); !grammar_.is_complete(item); item = item.next()) {
      const Symbol symbol = grammar_.symbol_at(item);
      if (symbol.is_nonterminal() && lengths_.after(item.next()) != lengths_.only_terminals()) {
        nodes[lengths_.after(item)] = {.item = item};
        needs.edges.emplace_back(lengths_.after(item).index(), LengthSets::of(symbol.nonterminal()).index());
        needs.edges.emplace_back(lengths_.after(item).index(), lengths_.after(item.next()).index());
      }
    }
  }
  const Components components = strong_components(needs);
  for (const auto& [from, to] : needs.edges) {
    if (const auto symbol = nodes[Set(from)]->symbol; symbol && components.of[from] == components.of[to]) {
      throw InputError(
          Code::Usage, grammar_.info(*symbol).span,
          ticked(shown_name(grammar_, *symbol)) +
              " derives itself, so some sentences have endless trees, and no draw from them is uniform",
          "remove the cycle, or leave out --uniform");
    }
  }
  std::vector<std::optional<Node>> slots(components.count);
  for (const Set set : nodes.ids()) {
    slots[components.of[set.index()]] = nodes[set];
  }
  std::vector<Node> order;
  for (const std::optional<Node>& node : slots) {
    if (node) {
      order.push_back(*node);
    }
  }
  return order;
}

/// Counts a node's trees at its next slack.
void UniformSampler::count(const Node& node) {
  const Set set = node.symbol ? LengthSets::of(*node.symbol) : lengths_.after(node.item);
  const std::size_t slack = trees_[set].size();
  if (slack > lengths_.bound(set)) {
    return;
  }
  TreeMass total;
  if (node.symbol) {
    for (const Production production : grammar_.alternatives(*node.symbol)) {
      total += trees(production, slack);
    }
  } else if (lengths_.has(set, slack)) {
    const auto [least, most] = lengths_.share_bounds(node.item, slack);
    for (std::size_t share = least; share <= most; ++share) {
      total += trees(node.item, slack, share);
    }
  }
  trees_[set].push_back(total);
}

TreeMass UniformSampler::trees(Set set, std::size_t slack) const {
  return slack < trees_[set].size() ? trees_[set][slack] : TreeMass();
}

TreeMass UniformSampler::trees(Production production, std::size_t slack) const {
  if (!lengths_.fits(production, slack)) {
    return {};
  }
  return TreeMass(weights_.empty() ? 1 : weights_[production]) *
         trees(lengths_.after(grammar_.first_item(production)), slack - lengths_.detour(production));
}

TreeMass UniformSampler::trees(Item item, std::size_t slack, std::size_t share) const {
  return trees(LengthSets::of(grammar_.symbol_at(item).nonterminal()), share) *
         trees(lengths_.after(item.next()), slack - share);
}

Production UniformSampler::choose(Nonterminal symbol, std::size_t slack, Random& random) const {
  const TreeMass whole = trees(LengthSets::of(symbol), slack);
  double left = random.fraction();
  Production chosen{};
  for (const Production production : grammar_.alternatives(symbol)) {
    if (left >= 0 && lengths_.fits(production, slack)) {
      chosen = production;
      left -= trees(production, slack).share_of(whole);
    }
  }
  return chosen;
}

/// Shares are tried from both ends inwards, so the cost is that of the smaller side.
std::size_t UniformSampler::share_for(Item item, std::size_t slack, Random& random) const {
  const auto [least, most] = lengths_.share_bounds(item, slack);
  const TreeMass whole = trees(lengths_.after(item), slack);
  double left = random.fraction();
  std::size_t chosen = least;
  for (std::size_t turn = 0; turn <= most - least && left >= 0; ++turn) {
    const std::size_t share = turn % 2 == 0 ? least + (turn / 2) : most - (turn / 2);
    if (lengths_.can_share(item, slack, share)) {
      chosen = share;
      left -= trees(item, slack, share).share_of(whole);
    }
  }
  return chosen;
}

bool UniformSampler::sample(std::size_t length, Random& random, Sample& out) const {
  if (!lengths_.has_length(start_, length)) {
    return false;
  }
  out.clear();
  std::vector<std::pair<Item, std::size_t>> open;
  const auto enter = [&](Nonterminal symbol, std::size_t slack) {
    const Production production = choose(symbol, slack, random);
    out.derivation.push_back(production);
    open.emplace_back(grammar_.first_item(production), slack - lengths_.detour(production));
  };
  enter(start_, length - lengths_.sets().yields().of(start_).tokens);
  while (!open.empty() && out.derivation.size() <= Expander::kNodeLimit) {
    const auto [item, slack] = open.back();
    const Symbol symbol = grammar_.symbol_at(item);
    open.back().first = item.next();
    if (symbol.is_nonterminal()) {
      const std::size_t share = share_for(item, slack, random);
      open.back().second -= share;
      enter(symbol.nonterminal(), share);
    } else if (symbol == kEndOfInput) {
      open.pop_back();
    } else {
      out.tokens.push_back(symbol.terminal());
    }
  }
  return open.empty();
}

}  // namespace gramprobe
