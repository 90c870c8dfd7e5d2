#include "gramprobe/generate/sample/weights.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gramprobe/base/number.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"

namespace gramprobe {
namespace {

/// Keeps sums and products of weights far from the ends of a double's range.
constexpr double kMostWeight = 1e12;

std::optional<Symbol> find_quoted_or_not(const Grammar& grammar, const std::string& name) {
  for (const std::string quote : {"", "'", "\""}) {
    if (const std::optional<Symbol> symbol = grammar.find(quote + name + quote)) {
      return symbol;
    }
  }
  return std::nullopt;
}

bool stands_for(const Grammar& grammar, Symbol used, Symbol named) {
  return used == named ||
         (used.is_nonterminal() && grammar.info(used.nonterminal()).construct == Construct::Variant &&
          grammar.info(used.nonterminal()).rule == named);
}

std::vector<Production> productions_named(const Grammar& grammar, const std::string& name) {
  if (const auto number = read_number<std::size_t>(name);
      number && *number - 1 < grammar.productions().size()) {
    return {Production(*number - 1)};
  }
  const std::optional<Symbol> symbol = find_quoted_or_not(grammar, name);
  if (!symbol) {
    throw InputError(
        Code::Usage, {},
        fmt::format("--weight names {}, which is no rule, token or production number", ticked(name)));
  }
  std::vector<Production> productions;
  for (const Production production : grammar.productions()) {
    if (std::ranges::any_of(grammar.rhs(production),
                            [&](Symbol used) { return stands_for(grammar, used, *symbol); })) {
      productions.push_back(production);
    }
  }
  return productions;
}

}  // namespace

Weights read_weights(const Grammar& grammar, std::span<const std::string> settings) {
  Weights weights(settings.empty() ? 0 : grammar.productions().size(), 1);
  for (const std::string& setting : settings) {
    const std::size_t equals = setting.rfind('=');
    const auto weight = read_number<double>(equals == std::string::npos ? "" : setting.substr(equals + 1));
    if (!weight || !(*weight >= 0 && *weight <= kMostWeight)) {
      throw InputError(Code::Usage, {},
                       fmt::format("--weight takes NAME=W with W from 0 to 1e12, not {}", ticked(setting)));
    }
    for (const Production production : productions_named(grammar, setting.substr(0, equals))) {
      weights[production] = std::min(weights[production] * *weight, kMostWeight);
    }
  }
  return weights;
}

}  // namespace gramprobe
