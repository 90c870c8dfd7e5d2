#include "gramprobe/generate/sample/appetites.hpp"

#include <cmath>
#include <numeric>

namespace gramprobe {
namespace {

// Tuned on the ABNF of TOML, JSON and URIs, for little white space and for every production to come up.

constexpr double kBoundless = kLengthLimit;
constexpr double kFewestRounds = 2;
constexpr double kEqualAppetites = 4;      ///< Within this factor, neither side is favoured.
constexpr double kRichEnough = 1000;       ///< More appetite than this makes a production no likelier.
constexpr std::size_t kLongRunOdds = 256;  ///< One share in so many is free, so that a long run can come.

/// The root of the number of characters; beyond ASCII, a whole class counts as one.
double variety_of(const Grammar& grammar, const TerminalSet& first) {
  const CharSet ascii(0, 0x7F);
  std::size_t characters = 0;
  for (const Terminal terminal : first) {
    characters += std::max<std::size_t>(grammar.info(terminal).characters.intersection(ascii).size(), 1);
  }
  return std::sqrt(static_cast<double>(std::max<std::size_t>(characters, 1)));
}

/// Up to `most`, and mostly far less.
std::size_t modest_share(double most, Random& random) {
  const double fraction = random.fraction();
  return static_cast<std::size_t>(fraction * fraction * fraction * (most + 1));
}

Components recursions_of(const Grammar& grammar) {
  Digraph uses{grammar.nonterminals().size()};
  for (const Nonterminal symbol : grammar.nonterminals()) {
    for (const Item use : grammar.uses(symbol)) {
      uses.edges.emplace_back(grammar.owner_of(use).index(), symbol.index());
    }
  }
  return strong_components(uses);
}

}  // namespace

Appetites::Appetites(const LengthSets& lengths)
    : lengths_(lengths),
      grammar_(lengths.sets().grammar()),
      of_(grammar_.nonterminals().size(), 0),
      after_(grammar_.items().size(), 0) {
  const Components recursions = recursions_of(grammar_);
  std::vector<std::vector<Nonterminal>> members(recursions.count);
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    members[recursions.of[symbol.index()]].push_back(symbol);
  }
  for (const std::vector<Nonterminal>& recursion : members) {
    for (const Nonterminal symbol : recursion) {
      of_[symbol] = recursion.size() > 1 ? kBoundless : std::min(measure(symbol), kBoundless);
    }
  }
  for (const Production production : grammar_.productions()) {
    const Symbols rhs = grammar_.rhs(production);
    for (std::size_t position = rhs.size(); position-- > 0;) {
      const Item item = grammar_.item(production, position);
      after_[item] =
          after_[item.next()] + (rhs[position].is_terminal() ? 0 : of_[rhs[position].nonterminal()]);
    }
    // A choice among short phrases, as of a string's next character, goes by how many each stands for.
    const bool is_short = lengths.bound(LengthSets::of(grammar_.lhs(production))) < lengths.most_slack();
    merits_.add(is_short ? variety_of(grammar_, lengths.sets().first_after(grammar_.first_item(production)))
                         : std::log2(2 + std::min(of(production), kRichEnough)));
  }
}

/// All that it uses are measured already, but for itself.
double Appetites::measure(Nonterminal symbol) const {
  double round = 0;
  double end = 0;
  for (const Production production : grammar_.alternatives(symbol)) {
    if (!lengths_.sets().yields().of(production).exists()) {
      continue;
    }
    const Symbols rhs = grammar_.rhs(production);
    const auto recursions = std::ranges::count(rhs, Symbol(symbol));
    if (recursions > 1 || (recursions == 1 && rhs.front() != symbol && rhs.back() != symbol)) {
      return kBoundless;
    }
    auto own = static_cast<double>(lengths_.detour(production));
    for (const Symbol part : rhs) {
      own += part.is_terminal() ? 0 : of_[part.nonterminal()];
    }
    double& most = recursions == 1 ? round : end;
    most = std::max(most, own);
  }
  const double rounds = std::floor(variety_of(grammar_, lengths_.sets().first(symbol)));
  return end + (round * std::max(rounds, kFewestRounds));
}

double Appetites::of(Production production) const {
  return static_cast<double>(lengths_.detour(production)) + after_[grammar_.first_item(production)];
}

double Appetites::weight(Production production, std::size_t slack) const {
  const double fit = std::min((of(production) + 1) / static_cast<double>(slack + 1), 1.0);
  return merits_[production] * fit * fit * fit;
}

std::optional<std::size_t> Appetites::share(Item item, std::size_t slack, Random& random) const {
  const double own = of_[grammar_.symbol_at(item).nonterminal()];
  const double rest = after_[item.next()];
  const auto whole = static_cast<double>(slack);
  const double less = std::min(own, rest);
  const double more = std::max(own, rest);
  if (more <= kEqualAppetites * less || random.one_in(kLongRunOdds)) {
    return std::nullopt;
  }
  // Where both are sated, the one with less appetite may take its part of what is over.
  const std::size_t smaller =
      modest_share(std::min(less * std::max(whole / (own + rest), 1.0), whole), random);
  return own < rest ? smaller : slack - smaller;
}

std::size_t Appetites::share(Nonterminal symbol, std::size_t slack, Random& random) const {
  return of_[symbol] >= kRichEnough ? random.between(0, slack)
                                    : modest_share(std::min(of_[symbol], static_cast<double>(slack)), random);
}

}  // namespace gramprobe
