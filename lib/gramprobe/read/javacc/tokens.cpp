#include "gramprobe/read/javacc/tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/javacc/patterns.hpp"

namespace gramprobe::javacc {
namespace {

/// The parser never sees a special token, so it is as good as skipped.
constexpr std::array<std::pair<std::string_view, TokenRule::Action>, 4> kLists{
    {{"TOKEN", TokenRule::Action::Emit},
     {"SKIP", TokenRule::Action::Skip},
     {"SPECIAL_TOKEN", TokenRule::Action::Skip},
     {"MORE", TokenRule::Action::More}}};

bool is_string(const TokenDefinition& definition) {
  return definition.pattern.kind == Expression::Kind::Literal && !definition.pattern.text.empty();
}

bool is_in_default(const TokenDefinition& definition) {
  return definition.states.empty() || std::ranges::count(definition.states, "") > 0;
}

/// `<NAME>` or `<EOF>`, which define nothing.
bool is_reference(const TokenDefinition& definition) {
  return definition.pattern.kind == Expression::Kind::Name && definition.pattern.span == definition.span;
}

}  // namespace

bool TokenTable::at_list() const {
  return words_.at("<") ||
         std::ranges::any_of(kLists, [&](const auto& list) { return words_.at(list.first); });
}

std::vector<std::string> TokenTable::read_states() {
  if (!words_.accept("<")) {
    return {""};
  }
  std::vector<std::string> states;
  for (bool has_more = !words_.accept("*"); has_more; has_more = words_.accept(",")) {
    const std::string state = state_named(words_.take_name("the name of a lexical state").text());
    states_.insert(state);
    if (std::ranges::count(states, state) == 0) {
      states.push_back(state);
    }
  }
  words_.expect(">");
  return states;
}

void TokenTable::read_list() {
  TokenDefinition shared{.states = read_states()};
  const auto* const list =
      std::ranges::find_if(kLists, [&](const auto& each) { return words_.accept(each.first); });
  if (list == kLists.end()) {
    words_.raw().fail_expecting("`TOKEN`, `SKIP`, `MORE` or `SPECIAL_TOKEN`");
  }
  shared.action = list->second;
  if (words_.accept("[")) {
    words_.expect("IGNORE_CASE");
    words_.expect("]");
    shared.ignores_case = true;
  }
  words_.expect(":");
  words_.expect("{");
  do {
    TokenDefinition definition = shared;
    read_definition(definition);
    definition.code = words_.at("{") ? words_.take_block() : Span();
    definition.next_state = words_.accept(":") ? words_.take_name("the name of a lexical state") : Span();
    if (!is_reference(definition)) {  // JavaCC ignores such a one, and the code of `<EOF>` comes too late.
      define(std::move(definition), false);
    }
  } while (words_.accept("|"));
  words_.expect("}");
}

void TokenTable::read_definition(TokenDefinition& definition) {
  const std::size_t begin = words_.offset();
  if (words_.at("\"")) {
    definition.pattern = read_string(words_);
    definition.span = definition.pattern.span;
    return;
  }
  if (!words_.accept("<")) {
    words_.raw().fail_expecting("a string or `<`");
  }
  const bool is_private = words_.accept("#");
  if (is_private || words_.at_name()) {
    definition.label = words_.take_name("the name of a token").text();
    if (!is_private && words_.accept(">")) {
      definition.span = words_.span_from(begin);
      definition.pattern = make_name(std::exchange(definition.label, {}), definition.span);
      return;
    }
    words_.expect(":");
  }
  definition.action = is_private ? TokenRule::Action::Fragment : definition.action;
  definition.pattern = read_pattern(words_);
  words_.expect(">");
  definition.span = words_.span_from(begin);
}

std::size_t TokenTable::define(TokenDefinition definition, bool is_in_rule) {
  std::size_t index = definitions_.size();
  if (is_string(definition) && is_in_default(definition)) {
    const std::string& text = definition.pattern.text;
    const auto folded = by_folded_text_.find(lower_case(text));
    const std::size_t earlier =
        by_text_.try_emplace(text, folded == by_folded_text_.end() ? index : folded->second).first->second;
    if (definition.ignores_case) {
      by_folded_text_.try_emplace(lower_case(text), index);
    }
    if (is_in_rule) {
      index = earlier;
    } else if (earlier != index && !definition.ignores_case && !options_.is_users) {
      words_.raw().report(
          definition.span,
          fmt::format("{} is a token already, from line {}", ticked(definition.pattern.spelling),
                      definitions_[earlier].span.start().line),
          "a string in a rule defines a token too, so a list that names it must come first");
    }
  }
  if (!definition.label.empty() && !by_label_.emplace(definition.label, index).second) {
    words_.raw().report(definition.span, ticked(definition.label) + " is defined twice");
  }
  if (index == definitions_.size()) {
    definitions_.push_back(std::move(definition));
  }
  return index;
}

Expression TokenTable::read_use() {
  TokenDefinition definition;
  read_definition(definition);
  Expression use = make_name(definition.pattern.text, definition.span);
  if (!is_reference(definition)) {
    uses_.emplace(use.span.begin(), define(std::move(definition), true));
  } else if (use.text == "EOF") {
    return make_end_of_input(use.span);
  } else {
    uses_.emplace(use.span.begin(), std::nullopt);
  }
  return use;
}

const TokenDefinition* TokenTable::labelled(std::string_view label) const {
  const auto found = by_label_.find(label);
  return found == by_label_.end() ? nullptr : &definitions_[found->second];
}

void TokenTable::check_references() const {
  Digraph uses{.size = definitions_.size()};
  std::vector<Span> places;  // One for each edge.
  for (const TokenDefinition& definition : definitions_) {
    walk(definition.pattern, [&](const Expression& node) {
      if (node.kind != Expression::Kind::Name) {
        return;
      }
      if (const TokenDefinition* const used = labelled(node.text)) {
        uses.edges.emplace_back(&definition - definitions_.data(), used - definitions_.data());
        places.push_back(node.span);
      } else {
        words_.raw().report(node.span, "there is no token " + ticked(node.text));
      }
    });
    if (const Span& next = definition.next_state; next && !states_.contains(state_named(next.text()))) {
      words_.raw().report(next, "there is no lexical state " + ticked(next.text()));
    }
  }
  const Components components = strong_components(uses);
  std::set<std::uint32_t> reported;
  for (std::size_t edge = 0; edge < uses.edges.size() && !options_.is_users; ++edge) {
    const auto [user, used] = uses.edges[edge];
    if (components.of[user] == components.of[used] && reported.insert(components.of[user]).second) {
      words_.raw().report(places[edge], ticked(definitions_[user].label) + " uses itself through this",
                          "a token cannot be recursive: repeat with `( )*`, or nest in a production");
    }
  }
}

void TokenTable::declare(const std::set<std::string_view>& rules, Syntax& syntax) {
  check_references();
  for (std::size_t index = 0; index < definitions_.size(); ++index) {
    TokenDefinition& token = definitions_[index];
    token.name = rules.contains(token.label) ? '<' + token.label + '>' : token.label;
    if (token.action != TokenRule::Action::Emit) {
      continue;
    }
    token.goes_by_text =
        is_string(token) && by_text_.try_emplace(token.pattern.text, index).first->second == index;
    if (token.name.empty() && !token.goes_by_text) {
      const LineColumn place = token.span.start();
      token.name = fmt::format("TOKEN_AT_{}_{}", place.line, place.column);
    }
    syntax.tokens.push_back({.name = token.name,
                             .literal = token.goes_by_text ? std::optional(token.pattern.text) : std::nullopt,
                             .literal_spelling = token.pattern.spelling,
                             .span = token.span});
  }
}

void TokenTable::resolve(Expression& node, Syntax& syntax) {
  const auto use = node.kind == Expression::Kind::Name ? uses_.find(node.span.begin()) : uses_.end();
  if (use == uses_.end()) {
    return;
  }
  const TokenDefinition* const token = use->second ? &definitions_[*use->second] : labelled(node.text);
  if (token == nullptr && options_.is_users) {
    syntax.tokens.push_back({.name = node.text, .span = node.span});
  } else if (token == nullptr) {
    words_.raw().report(node.span, "there is no token " + ticked(node.text));
  } else if (token->action != TokenRule::Action::Emit) {
    words_.raw().report(
        node.span, fmt::format("the parser never gets {}", ticked(node.span.text())),
        fmt::format("line {} makes it private, or has it outside a `TOKEN` list", token->span.start().line));
  } else if (token->goes_by_text && (token->name.empty() || node.span.text().starts_with('"'))) {
    node = {.kind = Expression::Kind::Literal,
            .span = node.span,
            .text = token->pattern.text,
            .spelling = token->pattern.spelling};
  } else {
    node.text = token->name;
  }
}

}  // namespace gramprobe::javacc
