#include "support/reading.hpp"

#include <fmt/core.h>

#include "support/inline_grammar.hpp"

namespace gramprobe::testing {
namespace {

std::vector<std::string> lines_of(const Diagnostics& diagnostics) {
  std::vector<std::string> lines;
  for (const Diagnostic& each : diagnostics) {
    const LineColumn start = each.place().start();
    lines.push_back(fmt::format("{} {}:{} {} / {}", name_of(each.severity), start.line, start.column,
                                each.message, each.help));
  }
  return lines;
}

}  // namespace

std::string flat_text(const Grammar& grammar) {
  std::string text;
  std::optional<Nonterminal> last;
  for (const Production production : grammar.productions()) {
    const ProductionInfo& info = grammar.info(production);
    text += last == info.lhs ? " |" : fmt::format("{}{} ->", last ? "; " : "", grammar.name(info.lhs));
    last = info.lhs;
    for (const Symbol symbol : info.rhs) {
      text += " " + grammar.name(symbol);
    }
    if (info.ends_input || info.rhs.empty()) {
      text += info.ends_input ? " $" : " ε";
    }
  }
  return text;
}

std::string flat_text(std::string_view text) {
  return flat_text(grammar_of(text));
}

std::vector<std::string> remarks_on(std::string_view text, const LoadOptions& options) {
  return lines_of(read_language(text, "inline", options).diagnostics());
}

std::vector<std::string> refusal_of(std::string_view text, const LoadOptions& options) {
  try {
    std::ignore = read_language(text, "inline", options);
  } catch (const InputError& error) {
    return lines_of(error.diagnostics());
  }
  return {};
}

}  // namespace gramprobe::testing
