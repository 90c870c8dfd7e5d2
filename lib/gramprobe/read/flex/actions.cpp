#include "gramprobe/read/flex/actions.hpp"

#include <algorithm>
#include <initializer_list>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/read/common/code.hpp"
#include "gramprobe/read/flex/idioms.hpp"

namespace gramprobe {
namespace {

using Words = std::vector<std::string>;
using ModeChange = TokenRule::ModeChange;

/// Macros may call each other or themselves, so expansion stops at this depth or once it has added this much.
constexpr std::size_t kMacroDepth = 4;
constexpr std::size_t kMostAddedWords = 2'000;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

bool moves_input(std::string_view word, std::string_view next) {
  return next == "(" && is_one_of(word, {"input", "yyinput", "unput", "yyunput", "yyless"});
}

bool changes_mode(std::string_view word) {
  return word == "BEGIN" || word.ends_with("yy_push_state") || word.ends_with("yy_pop_state");
}

std::string_view word_at(const Words& words, std::size_t index) {
  return index < words.size() ? std::string_view(words[index]) : std::string_view();
}

Words words_of(const Span& code) {
  Words words;
  for (const std::string_view token : code_tokens(code)) {
    if (token != "\\\n") {
      words.emplace_back(token);
    }
  }
  return words;
}

/// The arguments of the call whose `(` is at `index`. Leaves `index` at the `)`.
std::vector<Words> take_arguments(const Words& words, std::size_t& index) {
  std::vector<Words> arguments(1);
  std::size_t depth = 1;
  for (++index; index < words.size(); ++index) {
    const std::string& word = words[index];
    if (word == "(") {
      ++depth;
    } else if (word == ")" && --depth == 0) {
      break;
    }
    if (word == "," && depth == 1) {
      arguments.emplace_back();
    } else {
      arguments.back().push_back(word);
    }
  }
  return arguments;
}

bool opens_function(std::string_view name, std::string_view after_parameters) {
  return after_parameters == "{" && !is_one_of(name, {"if", "while", "for", "switch"});
}

/// What follows the word at `index`, up to the `;`. Leaves `index` there.
Words take_rest_of_statement(const Words& words, std::size_t& index) {
  Words rest;
  while (index + 1 < words.size() && words[++index] != ";") {
    rest.push_back(words[index]);
  }
  return rest;
}

void substitute(const Words& body, const Words& parameters, const std::vector<Words>& arguments, Words& out) {
  const std::size_t most = out.size() + kMostAddedWords;
  for (std::size_t index = 0; index < body.size() && out.size() < most; ++index) {
    const bool pastes = body[index] == "#" && word_at(body, index + 1) == "#" && index + 2 < body.size();
    index += pastes ? 2 : 0;
    const auto position =
        static_cast<std::size_t>(std::ranges::find(parameters, body[index]) - parameters.begin());
    Words piece =
        position < std::min(parameters.size(), arguments.size()) ? arguments[position] : Words{body[index]};
    if (pastes && !out.empty() && !piece.empty() && out.back().size() < kMostAddedWords) {
      piece.front().insert(0, out.back());
      out.pop_back();
    }
    std::ranges::move(piece, std::back_inserter(out));
  }
}

/// A statement without the `if (...)` or `else` before it.
struct Statement {
  Words words{};
  bool is_conditional = false;
};

std::vector<Statement> statements_of(const Words& words) {
  std::vector<Statement> statements(1);
  std::vector<bool> blocks{false};
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    if (is_one_of(word, {"if", "for", "while", "switch", "else", "catch"})) {
      statements.back().is_conditional = true;
      if (word_at(words, index + 1) == "(") {
        take_arguments(words, ++index);
      }
    } else if (is_one_of(word, {"{", "}", ";"}) &&
               (word == ";" || word_at(statements.back().words, 0) != "return")) {
      if (word == "{") {
        blocks.push_back(statements.back().is_conditional);
      } else if (word == "}" && blocks.size() > 1) {
        blocks.pop_back();
      }
      statements.push_back({.is_conditional = blocks.back()});
    } else {
      if (word == "return") {
        statements.back().words.clear();  // A label.
      }
      statements.back().words.push_back(word);
    }
  }
  return statements;
}

/// What an action comes to if it runs to its end.
FlexResult result_at_end(const std::vector<Statement>& statements, FlexAction& action) {
  ErrorSign sign = ErrorSign::None;
  for (const Statement& statement : statements) {
    sign = std::max(sign, statement.is_conditional ? ErrorSign::None : error_sign_in(statement.words));
  }
  if (sign == ErrorSign::Likely) {
    action.doubts.emplace_back("it seems to report an error, so its text is taken to be invalid");
  }
  return {.kind = sign == ErrorSign::None ? FlexResult::Kind::Nothing : FlexResult::Kind::Error};
}

bool always_returns(const Statement& statement) {
  return !statement.is_conditional && is_one_of(word_at(statement.words, 0), {"return", "yyterminate"});
}

bool names_first_character(const Words& expression) {
  for (std::size_t index = 0; index < expression.size(); ++index) {
    if (is_one_of(expression[index], {"yytext", "YYText"})) {
      const std::size_t after = index + (word_at(expression, index + 1) == "(" ? 3 : 1);
      if ((index > 0 && expression[index - 1] == "*") ||
          (word_at(expression, after) == "[" && word_at(expression, after + 1) == "0")) {
        return true;
      }
    }
  }
  return false;
}

FlexResult character_result(const std::string& word) {
  Cursor cursor(make_source("", word));
  std::string text;
  cursor.attempt([&] { text = take_c_string(cursor); }, [] {});
  return text == std::string(1, '\0') ? FlexResult{.kind = FlexResult::Kind::End}
                                      : FlexResult{.kind = FlexResult::Kind::Character, .text = text};
}

std::optional<ModeChange> mode_change_at(const Words& words, std::size_t index) {
  const std::string& word = words[index];
  if (word.ends_with("yy_pop_state")) {
    return ModeChange{.kind = ModeChange::Kind::Pop};
  }
  if (word != "BEGIN" && !word.ends_with("yy_push_state")) {
    return std::nullopt;
  }
  const std::string_view mode = word_at(words, index + (word_at(words, index + 1) == "(" ? 2 : 1));
  return ModeChange{.kind = word == "BEGIN" ? ModeChange::Kind::Set : ModeChange::Kind::Push,
                    .mode = std::string(mode)};
}

void note_side_effects(const Statement& statement, FlexAction& action) {
  const Words& words = statement.words;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (const auto change = mode_change_at(words, index)) {
      if (statement.is_conditional) {
        action.doubts.emplace_back("a start condition is changed under a condition, which is taken to hold");
      }
      action.mode_changes.push_back(*change);
    } else if (words[index] == "yymore") {
      action.keeps_text = true;
    } else if (words[index] == "REJECT" || moves_input(words[index], word_at(words, index + 1))) {
      action.doubts.push_back(ticked(words[index]) + " is not followed");
    }
  }
}

/// Of several results the last token is taken, since code tests for special cases first.
void choose_result(const std::vector<FlexResult>& results, FlexAction& action) {
  action.result = results.back();
  for (const FlexResult& result : results) {
    if (result.kind == FlexResult::Kind::Token || result.kind == FlexResult::Kind::Character ||
        result.kind == FlexResult::Kind::FirstCharacter) {
      action.result = result;
    }
  }
  if (std::ranges::count(results, action.result) != std::ssize(results)) {
    const std::string& text = action.result.text;
    action.doubts.push_back("what it returns depends on a condition" +
                            (text.empty() ? "" : ", and " + ticked(printable(text)) + " is taken"));
  }
}

}  // namespace

void FlexActions::learn(const Span& code) {
  Cursor cursor(code);
  Words words;
  for (cursor.skip_c_trivia(); !cursor.at_end(); cursor.skip_c_trivia()) {
    if (!cursor.accept("#")) {
      words.emplace_back(take_code_token(cursor));
      continue;
    }
    cursor.skip_blanks();
    const bool is_definition = cursor.accept_word("define");
    cursor.skip_blanks();
    const std::size_t begin = cursor.offset();
    while (!cursor.at_line_end()) {
      if (cursor.take() == '\\') {
        cursor.take();
      }
    }
    if (is_definition) {
      learn_macro(cursor.span_from(begin));
    }
  }
  // Flex runs these two by itself.
  const Words hooks = expanded({"YY_USER_ACTION", "YY_USER_INIT"});
  const bool hooks_steer = std::ranges::any_of(hooks, [&](const std::string& word) {
    return steers(word) || is_one_of(word, {"return", "REJECT"}) || moves_input(word, "(");
  });
  const bool functions_steer = learn_functions(words);
  // With `YY_DECL` the scanner can have another name, and a function of the file be what the parser calls.
  const bool is_wrapped =
      macros_.contains("YY_INPUT") ||
      (macros_.contains("YY_DECL") &&
       std::ranges::any_of(functions_, [](const auto& function) { return function.first.ends_with("lex"); }));
  if ((functions_steer || hooks_steer || is_wrapped) && !steering_code_) {
    steering_code_ = code;
  }
}

bool FlexActions::steers(std::string_view word) const {
  const auto function = functions_.find(std::string(word));
  return (function != functions_.end() && function->second.changes_mode) ||
         std::ranges::any_of(macros_.contains(std::string(word)) ? expanded({std::string(word), "(", ")"})
                                                                 : Words{std::string(word)},
                             changes_mode);
}

void FlexActions::learn_macro(const Span& line) {
  const Words words = words_of(line);
  if (words.empty() || named(words.front()).kind != FlexResult::Kind::Nothing ||
      words.front() == "yyterminate") {
    return;
  }
  Macro macro{.takes_arguments = line.text().starts_with(words.front() + "(")};
  std::size_t index = 0;
  if (macro.takes_arguments) {
    for (const Words& parameter : take_arguments(words, ++index)) {
      macro.parameters.emplace_back(word_at(parameter, 0));
    }
  }
  macro.body.assign(words.begin() + static_cast<std::ptrdiff_t>(std::min(index + 1, words.size())),
                    words.end());
  macros_[words.front()] = std::move(macro);
}

bool FlexActions::learn_functions(const Words& words) {
  bool is_steering = false;
  Function* function = nullptr;
  std::size_t depth = 0;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    // A statement that is in no function stands before the first rule, and runs on each call of the scanner.
    is_steering = is_steering || steers(word) || (function == nullptr && word == "return");
    if (function != nullptr && steers(word)) {
      function->changes_mode = true;
    }
    if (depth == 0 && word_at(words, index + 1) == "(") {
      take_arguments(words, ++index);
      function = opens_function(word, word_at(words, index + 1)) ? &functions_[word] : nullptr;
    } else if (word == "{") {
      ++depth;
    } else if (word == "}" && depth > 0) {
      function = --depth == 0 ? nullptr : function;
    } else if (function != nullptr && word == "return") {
      function->returns.push_back(take_rest_of_statement(words, index));
    } else if (function != nullptr && moves_input(word, word_at(words, index + 1))) {
      function->moves_input = true;
    }
  }
  return is_steering;
}

Words FlexActions::expanded(Words words) const {
  const std::size_t most = words.size() + kMostAddedWords;
  for (std::size_t depth = 0; depth < kMacroDepth; ++depth) {
    Words result;
    for (std::size_t index = 0; index < words.size(); ++index) {
      const auto found = macros_.find(words[index]);
      if (found == macros_.end() || result.size() > most ||
          (found->second.takes_arguments && word_at(words, index + 1) != "(")) {
        result.push_back(words[index]);
        continue;
      }
      const Macro& macro = found->second;
      substitute(macro.body, macro.parameters,
                 macro.takes_arguments ? take_arguments(words, ++index) : std::vector<Words>(), result);
    }
    words = std::move(result);
  }
  return words;
}

FlexResult FlexActions::named(std::string_view word) const {
  if (word.starts_with("make_")) {
    word.remove_prefix(std::string_view("make_").size());
  } else if (word.starts_with(names_.prefix)) {
    word.remove_prefix(names_.prefix.size());
  }
  if (is_one_of(word, {"YYEOF", "YY_NULL"}) || std::ranges::count(names_.end_names, word) > 0) {
    return {.kind = FlexResult::Kind::End};
  }
  if (is_one_of(word, {"YYUNDEF", "YYerror"})) {
    return {.kind = FlexResult::Kind::Error};
  }
  if (names_.tokens.contains(std::string(word))) {
    return {.kind = FlexResult::Kind::Token, .text = std::string(word)};
  }
  return {};
}

std::vector<FlexResult> FlexActions::mentioned(const Words& expression) const {
  // The condition of `a ? b : c` is no result.
  auto first = std::ranges::find(expression, "?");
  first = first == expression.end() ? expression.begin() : first;
  std::vector<FlexResult> tokens;
  std::vector<FlexResult> characters;
  for (const std::string& word : std::span(first, expression.end())) {
    if (FlexResult result = named(word); result.kind != FlexResult::Kind::Nothing) {
      tokens.push_back(std::move(result));
    } else if (word.size() > 2 && word.starts_with('\'')) {
      characters.push_back(character_result(word));
    }
  }
  return tokens.empty() ? characters : tokens;
}

std::vector<FlexResult> FlexActions::returned(const Words& expression) const {
  std::vector<FlexResult> results = mentioned(expression);
  if (!results.empty()) {
    return results;
  }
  if (names_first_character(expression)) {
    return {{.kind = FlexResult::Kind::FirstCharacter}};
  }
  if (expression == Words{"0"} || expression == Words{"(", "0", ")"} || expression == Words{"EOF"}) {
    return {{.kind = FlexResult::Kind::End}};
  }
  const auto function =
      functions_.find(std::string(word_at(expression, word_at(expression, 0) == "(" ? 1 : 0)));
  if (function != functions_.end()) {
    for (const Words& inner : function->second.returns) {
      std::ranges::move(mentioned(inner), std::back_inserter(results));
    }
  }
  return results;
}

std::vector<FlexResult> FlexActions::handed_over(const Words& statement, FlexAction& action) const {
  const std::string name(word_at(statement, 0));
  const bool is_capitals = std::ranges::none_of(name, is_small_letter<char>);
  const bool is_like_return = is_named_like_return(name);
  const bool is_call =
      word_at(statement, 1) == "(" || (is_capitals && is_like_return && word_at(statement, 1) != "=");
  if (!is_call || mode_change_at(statement, 0) || error_sign_in(statement) != ErrorSign::None) {
    return {};
  }
  const Words arguments(statement.begin() + 1, statement.end());
  std::vector<FlexResult> results = mentioned(arguments);
  if (!is_like_return) {  // `append('x')` hands over no token.
    std::erase_if(results, [](const FlexResult& each) { return each.kind != FlexResult::Kind::Token; });
  } else if (results.empty() && names_first_character(arguments)) {
    results.push_back({.kind = FlexResult::Kind::FirstCharacter});
  }
  if (!results.empty()) {
    action.doubts.push_back(ticked(name) + " is taken to return the token that it is given");
  } else if (is_like_return && !functions_.contains(name)) {
    action.doubts.push_back(ticked(name) + " is not defined here, and is taken to return nothing");
  }
  return results;
}

std::vector<FlexResult> FlexActions::results_of(const Words& statement, bool may_hand_over,
                                                FlexAction& action) const {
  const std::string_view first = word_at(statement, 0);
  if (first == "yyterminate") {
    return {{.kind = FlexResult::Kind::End}};
  }
  if (first != "return") {
    return may_hand_over ? handed_over(statement, action) : std::vector<FlexResult>();
  }
  const Words expression(statement.begin() + 1, statement.end());
  std::vector<FlexResult> found = returned(expression);
  if (found.empty()) {
    action.doubts.push_back(ticked(printable(joined(expression, ""))) + " is no token of the grammar");
    found.push_back({.kind = FlexResult::Kind::Error});
  }
  return found;
}

FlexAction FlexActions::understand(const Span& code) const {
  FlexAction action;
  std::vector<FlexResult> results;
  bool reaches_the_end = true;
  const std::vector<Statement> statements = statements_of(expanded(words_of(code)));
  const bool may_hand_over = std::ranges::none_of(statements, always_returns);
  for (const Statement& statement : statements) {
    note_side_effects(statement, action);
    const std::string_view first = word_at(statement.words, 0);
    const auto function = functions_.find(std::string(first));
    if (function != functions_.end() && function->second.moves_input) {
      action.doubts.push_back(ticked(first) + " reads input by itself, which is not followed");
    }
    std::vector<FlexResult> found = results_of(statement.words, may_hand_over, action);
    reaches_the_end = reaches_the_end && (found.empty() || statement.is_conditional);
    std::ranges::move(found, std::back_inserter(results));
  }
  if (reaches_the_end) {
    results.push_back(result_at_end(statements, action));
  }
  choose_result(results, action);
  return action;
}

}  // namespace gramprobe
