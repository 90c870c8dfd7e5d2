#include "gramprobe/generate/sample/rule_paths.hpp"

#include "gramprobe/base/random.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

bool is_rule(const Grammar& grammar, Nonterminal symbol) {
  return !grammar.is_helper(symbol) || grammar.info(symbol).construct == Construct::Variant;
}

std::uint64_t hash_of(std::span<const Item> mentions, Production last) {
  std::uint64_t hash = mix_bits(last.index() + 1);
  for (const Item mention : mentions) {
    hash = mix_bits(hash + mention.index());
  }
  return hash;
}

}  // namespace

RulePaths::RulePaths(const Sets& sets, std::size_t rules)
    : sets_(sets), grammar_(sets.grammar()), rules_(rules) {
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    bodies_.add(is_rule(grammar_, symbol) && sets.contexts().is_useful(symbol) ? body_of(symbol) : Body());
  }
  Budget budget(50 * kPathLimit);
  for (const Nonterminal symbol : grammar_.nonterminals()) {
    Spine mentions;
    list_from(bodies_[symbol], std::ranges::count(grammar_.starts(), symbol) > 0, mentions, budget);
  }
}

RulePaths::Body RulePaths::body_of(Nonterminal rule) const {
  Body body;
  const auto add_productions = [&](Nonterminal symbol) {
    std::ranges::copy_if(grammar_.alternatives(symbol), std::back_inserter(body.productions),
                         [&](Production production) { return sets_.contexts().is_useful(production); });
  };
  add_productions(rule);
  for (std::size_t next = 0; next < body.productions.size(); ++next) {
    for (Item item = grammar_.first_item(body.productions[next]); !grammar_.is_complete(item);
         item = item.next()) {
      const Symbol symbol = grammar_.symbol_at(item);
      if (symbol.is_nonterminal() && is_rule(grammar_, symbol.nonterminal())) {
        body.mentions.push_back(item);
      } else if (symbol.is_nonterminal() && body.entrances.emplace(symbol.nonterminal(), item).second) {
        add_productions(symbol.nonterminal());
      }
    }
  }
  return body;
}

const RulePaths::Body& RulePaths::body_under(Item mention) const {
  return bodies_[grammar_.symbol_at(mention).nonterminal()];
}

/// Recurses at most `kMostRules` deep.
void RulePaths::list_from(const Body& body, bool is_from_start, Spine& mentions, Budget& budget) {
  if (!budget.spend() || paths_.size() > kPathLimit) {
    throw LimitError(
        {}, "the paths of " + counted(rules_, "rule") + " pass the limit of " + counted(kPathLimit, "path"),
        "cover shorter paths");
  }
  const bool is_full = mentions.size() + 1 >= rules_;
  if (is_full || is_from_start) {
    for (const Production production : body.productions) {
      paths_.push_back({mentions, production});
    }
  }
  if (is_full) {
    return;
  }
  for (const Item mention : body.mentions) {
    mentions.push_back(mention);
    list_from(body_under(mention), is_from_start, mentions, budget);
    mentions.pop_back();
  }
}

bool RulePaths::is_covered(const RulePath& path) const {
  return covered_.contains(hash_of(path.mentions, path.last));
}

void RulePaths::cover(DerivationView derivation) {
  covered_.merge(uncovered_in(derivation));
}

std::unordered_set<std::uint64_t> RulePaths::uncovered_in(DerivationView derivation) const {
  struct Pending {
    Item item;
    std::size_t depth;  ///< The mentions above the item.
  };
  std::unordered_set<std::uint64_t> found;
  std::vector<Pending> pending;
  Spine mentions;
  for (const Production production : derivation) {
    if (!pending.empty()) {
      mentions.resize(pending.back().depth);
      if (is_rule(grammar_, grammar_.lhs(production))) {
        mentions.push_back(pending.back().item);
      }
      pending.pop_back();
    }
    const std::uint64_t hash =
        hash_of(std::span(mentions).last(std::min(mentions.size(), rules_ - 1)), production);
    if (!covered_.contains(hash)) {
      found.insert(hash);
    }
    for (std::size_t position = grammar_.rhs(production).size(); position-- > 0;) {
      if (grammar_.rhs(production)[position].is_nonterminal()) {
        pending.push_back({grammar_.item(production, position), mentions.size()});
      }
    }
  }
  return found;
}

Spine RulePaths::spine(const RulePath& path) const {
  Spine upwards;
  Production lower = path.last;
  for (std::size_t level = path.mentions.size(); level-- > 0;) {
    const Item mention = path.mentions[level];
    while (!is_rule(grammar_, grammar_.lhs(lower))) {
      upwards.push_back(body_under(mention).entrances.at(grammar_.lhs(lower)));
      lower = grammar_.production_of(upwards.back());
    }
    upwards.push_back(mention);
    lower = grammar_.production_of(mention);
  }
  return {upwards.rbegin(), upwards.rend()};
}

}  // namespace gramprobe
