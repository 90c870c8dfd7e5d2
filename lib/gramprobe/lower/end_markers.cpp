#include "gramprobe/lower/end_markers.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"

namespace gramprobe {
namespace {

/// Where a symbol stands, relative to the first marker of a sentence.
enum class Context : std::uint8_t {
  Before,  ///< It holds no marker.
  Meets,   ///< It holds the first.
  Either,  ///< One of those two: it is last, so it does not matter which.
  After,   ///< It holds nothing but markers.
};

/// The contexts in which each symbol derives something.
class Abilities {
 public:
  explicit Abilities(const GrammarParts& parts) {
    const Symbol beyond = Nonterminal(std::max(parts.terminals.size(), parts.nonterminals.size()));
    HornClauses<Symbol> from_marker(beyond.index());
    from_marker.add(kEndOfInput);
    HornClauses<Symbol> marked = from_marker;
    HornClauses<Symbol> after = from_marker;
    HornClauses<Symbol> before(beyond.index());
    for (const ProductionInfo& production : parts.productions) {
      before.add(production.lhs, production.rhs);
      after.add(production.lhs, production.rhs);
      for (const Symbol& symbol : production.rhs) {
        marked.add(production.lhs, {&symbol, 1});
      }
    }
    has_marker_ = std::move(marked).solve();
    // A rule without markers stays as it is, even if it derives nothing: lint will say so.
    for (const ProductionInfo& production : parts.productions) {
      for (const Symbol symbol : production.rhs) {
        if (!has_marker(symbol)) {
          before.add(symbol);
        }
      }
    }
    before_ = std::move(before).solve();
    after_ = std::move(after).solve();
    for (const ProductionInfo& production : parts.productions) {
      for (const std::size_t position : pivots(production.rhs)) {
        from_marker.add(production.lhs, {&production.rhs[position], 1});
      }
    }
    meets_ = std::move(from_marker).solve();
  }

  [[nodiscard]] bool has_marker(Symbol symbol) const { return has_marker_[symbol.index()]; }

  [[nodiscard]] bool can(Symbol symbol, Context context) const {
    if (context == Context::Either) {
      return can(symbol, Context::Before) || can(symbol, Context::Meets);
    }
    if (context == Context::Before) {
      return !has_marker(symbol) || before_[symbol.index()];
    }
    return (context == Context::Meets ? meets_ : after_)[symbol.index()];
  }

  /// The positions with only `Before` to the left and only `After` to the right.
  [[nodiscard]] std::vector<std::size_t> pivots(Symbols rhs) const {
    std::size_t first = rhs.size();
    while (first > 1 && can(rhs[first - 1], Context::After)) {
      --first;
    }
    std::vector<std::size_t> positions;
    for (std::size_t position = 0; position < rhs.size(); ++position) {
      if (position + 1 >= first) {
        positions.push_back(position);
      }
      if (!can(rhs[position], Context::Before)) {
        break;
      }
    }
    return positions;
  }

 private:
  std::vector<bool> has_marker_;
  std::vector<bool> before_;
  std::vector<bool> meets_;
  std::vector<bool> after_;
};

class Splitter {
 public:
  Splitter(GrammarParts& parts, SizeLimit& limit)
      : parts_(parts),
        limit_(limit),
        abilities_(parts),
        alternatives_(parts.nonterminals.size()),
        is_claimed_(parts.nonterminals.size(), false) {
    for (const Production production : parts.productions.ids()) {
      alternatives_[parts.productions[production].lhs].push_back(production);
    }
  }

  void warn_of_dead_productions(Diagnostics& diagnostics) const {
    for (const ProductionInfo& production : parts_.productions) {
      const auto can_match = [&](Symbol symbol) { return abilities_.can(symbol, Context::Either); };
      if (!production.rhs.empty() && abilities_.pivots(production.rhs).empty() &&
          std::ranges::all_of(production.rhs, can_match)) {
        diagnostics.push_back(
            diagnose(Code::InputAfterEnd, production.span,
                     "this can never match: it needs more input after the end of the input"));
        diagnostics.back().subject = parts_.nonterminals[parts_.nonterminals[production.lhs].rule].name;
      }
    }
  }

  IdVector<Production, Production> split() {
    for (const Nonterminal start : parts_.starts) {
      copy_of(start, Context::Either);
    }
    finish_copies();
    for (const Nonterminal unreached : alternatives_.ids()) {
      if (!is_claimed_[unreached]) {
        copy_of(unreached, Context::Either);
        finish_copies();
      }
    }
    std::ranges::stable_sort(made_, {}, &Made::origin);
    parts_.productions = {};
    IdVector<Production, Production> origins;
    for (Made& made : made_) {
      parts_.productions.add(std::move(made.info));
      origins.add(made.origin);
    }
    return origins;
  }

 private:
  struct Copy {
    Nonterminal original{};
    Context context{};
    Nonterminal symbol{};
  };

  struct Made {
    Production origin{};
    ProductionInfo info{};
  };

  /// The first copy that is needed takes the original's place, so a rule in use is never left unreachable.
  Nonterminal copy_of(Nonterminal original, Context context) {
    if (context == Context::Either && !abilities_.can(original, Context::Meets)) {
      context = Context::Before;
    } else if (context == Context::Either && !abilities_.can(original, Context::Before)) {
      context = Context::Meets;
    }
    const auto [entry, is_new] = known_.emplace(std::pair(original, context), original);
    if (!is_new) {
      return entry->second;
    }
    if (is_claimed_[original] || context == Context::After) {
      NonterminalInfo info = parts_.nonterminals[original];
      info.name += fmt::format("#end{}", static_cast<int>(context));
      if (info.construct == Construct::Rule) {
        info.construct = Construct::Variant;
        info.label = parts_.nonterminals[original].name;
      }
      entry->second = parts_.nonterminals.add(std::move(info));
    } else {
      is_claimed_[original] = true;
    }
    pending_.push_back({original, context, entry->second});
    return entry->second;
  }

  void finish_copies() {
    for (; finished_ < pending_.size(); ++finished_) {
      const Copy copy = pending_[finished_];
      const std::size_t first = made_.size();
      for (const Production production : alternatives_[copy.original]) {
        add_versions(copy, production);
      }
      check_shape(copy.symbol, std::span(made_).subspan(first));
    }
  }

  /// A helper that is no longer a plain `?` or `*` is just a group.
  void check_shape(Nonterminal symbol, std::span<const Made> productions) {
    Construct& construct = parts_.nonterminals[symbol].construct;
    if (construct != Construct::Optional && construct != Construct::Loop) {
      return;
    }
    const auto repeats = [&](const Made& made) {
      return !made.info.rhs.empty() && made.info.rhs.back() == symbol;
    };
    if (productions.size() < 2 || !productions.back().info.rhs.empty() ||
        (construct == Construct::Loop &&
         !std::ranges::all_of(productions.first(productions.size() - 1), repeats))) {
      construct = Construct::Group;
    }
  }

  void add_versions(const Copy& copy, Production production) {
    Symbols rhs = parts_.productions[production].rhs;
    if (copy.context == Context::Before || copy.context == Context::After) {
      if (std::ranges::all_of(rhs, [&](Symbol symbol) { return abilities_.can(symbol, copy.context); })) {
        add_version(copy, production, copy.context == Context::Before ? rhs.size() : 0, Context::After);
      }
      return;
    }
    // With a marker last, the production meets the end whether or not the symbol before it does.
    Context last = copy.context;
    while (!rhs.empty() && rhs.back() == kEndOfInput) {
      rhs = rhs.first(rhs.size() - 1);
      last = Context::Either;
    }
    if (rhs.empty() && last == Context::Either) {
      add_version(copy, production, 0, Context::After);
    }
    std::vector<std::size_t> pivots = abilities_.pivots(rhs);
    std::ranges::reverse(pivots);
    for (const std::size_t pivot : pivots) {
      const Context context = pivot + 1 == rhs.size() ? last : Context::Meets;
      if (abilities_.can(rhs[pivot], context)) {
        add_version(copy, production, pivot, context);
      }
    }
  }

  void add_version(const Copy& copy, Production production, std::size_t pivot, Context at_pivot) {
    const ProductionInfo& written = parts_.productions[production];
    limit_.charge(abilities_.has_marker(copy.original) ? written.rhs.size() : 0, written.span);
    ProductionInfo version = written;
    version.lhs = copy.symbol;
    version.is_copy =
        !made_.empty() && made_.back().origin == production && made_.back().info.lhs == copy.symbol;
    version.rhs.clear();
    version.symbol_spans.clear();
    for (std::size_t position = 0; position < written.rhs.size(); ++position) {
      const Symbol symbol = written.rhs[position];
      if (symbol == kEndOfInput) {
        version.ends_input = true;
        continue;
      }
      const Context beside = position < pivot ? Context::Before : Context::After;
      version.rhs.push_back(symbol.is_terminal()
                                ? symbol
                                : copy_of(symbol.nonterminal(), position == pivot ? at_pivot : beside));
      version.symbol_spans.push_back(written.symbol_spans[position]);
    }
    made_.push_back({production, std::move(version)});
  }

  GrammarParts& parts_;
  SizeLimit& limit_;
  Abilities abilities_;
  IdVector<Nonterminal, std::vector<Production>> alternatives_;
  IdVector<Nonterminal, bool> is_claimed_;
  std::map<std::pair<Nonterminal, Context>, Nonterminal> known_;
  std::vector<Copy> pending_;
  std::size_t finished_ = 0;
  std::vector<Made> made_;
};

}  // namespace

IdVector<Production, Production> remove_end_markers(GrammarParts& parts, SizeLimit& limit,
                                                    Diagnostics& diagnostics) {
  const auto has_marker = [](const ProductionInfo& production) {
    return std::ranges::find(production.rhs, Symbol(kEndOfInput)) != production.rhs.end();
  };
  if (std::ranges::none_of(parts.productions, has_marker)) {
    return {};
  }
  Splitter splitter(parts, limit);
  splitter.warn_of_dead_productions(diagnostics);
  return splitter.split();
}

}  // namespace gramprobe
