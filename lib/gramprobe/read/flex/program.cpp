#include "gramprobe/read/flex/program.hpp"

#include <algorithm>
#include <cstdlib>

#include "gramprobe/read/flex/idioms.hpp"

namespace gramprobe::flex {
namespace {

using c_code::is_among;
using c_code::word_at;
using c_code::Words;

constexpr std::int64_t kBisonsInvalidToken = 257;

/// Leaves `index` at the `}` that closes the `{` there.
Words take_body(const Words& words, std::size_t& index) {
  Words body;
  for (std::size_t depth = 1; ++index < words.size(); body.push_back(words[index])) {
    depth += words[index] == "{" ? 1U : 0U;
    if (words[index] == "}" && --depth == 0) {
      break;
    }
  }
  return body;
}

}  // namespace

bool changes_mode(std::string_view word) {
  return word == "BEGIN" || word.ends_with("yy_push_state") || word.ends_with("yy_pop_state");
}

bool changes_buffer(std::string_view word) {
  return is_among(word, {"yypush_buffer_state", "yy_switch_to_buffer", "yy_scan_string", "yy_scan_bytes",
                         "yy_scan_buffer", "yyrestart", "switch_streams", "yy_set_bol"});
}

Program::Program(const FlexFile& file, const TokenNames& names)
    : file_(file), names_(names), macros_([&names](std::string_view word) {
        return names.meant_by(word) != nullptr || names.means_end(word) ||
               is_among(word, {"yyterminate", "yyerror", "yytext", "yyleng"});
      }) {
  std::vector<Words> pieces;
  for (const Span& code : file.code) {
    pieces.push_back(macros_.read(code));
  }
  for (const Span& code : file.entry_code) {
    macros_.read(code);
  }
  Words all;
  for (Words& piece : pieces) {
    std::ranges::move(macros_.expanded(std::move(piece)), std::back_inserter(all));
  }
  learn_functions(all);
  learn_variables(all, file.modes, true);
  const auto learn_action = [&](const Words& words, const std::vector<std::string>& modes) {
    learn_variables(words, modes, false);
    called_.insert(words.begin(), words.end());
  };
  for (const FlexRule& rule : file.rules) {
    learn_action(words_of(rule.action), rule.modes);
  }
  for (const Span& code : file.entry_code) {
    learn_action(words_of(code), file.modes);
  }
  learn_action(macros_.expanded({"YY_USER_ACTION", "YY_USER_INIT"}), file.modes);
  for (const auto& [name, function] : functions_) {
    called_.insert(function.words.begin(), function.words.end());
    if (std::ranges::any_of(function.words, changes_mode)) {
      steering_.insert(name);
    }
    if (std::ranges::any_of(function.words, [&](const std::string& word) { return matters(word); })) {
      mattering_.insert(name);
    }
  }
  spread_to_callers(steering_);
  spread_to_callers(mattering_);
}

void Program::learn_functions(const Words& words) {
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& name = words[index];
    if (!c_code::is_name(name) || word_at(words, index + 1) != "(") {
      continue;
    }
    const std::vector<Words> parameters = c_code::take_arguments(words, ++index);
    while (is_among(word_at(words, index + 1), {"const", "noexcept"})) {
      ++index;
    }
    if (word_at(words, index + 1) == "{" && !is_among(name, {"if", "while", "for", "switch"})) {
      Function function{.words = take_body(words, ++index)};
      function.body = c_code::parse_statements(function.words);
      for (const Words& parameter : parameters) {
        const auto last = std::find_if(parameter.rbegin(), parameter.rend(), c_code::is_name);
        function.parameters.push_back(last == parameter.rend() ? "" : *last);
      }
      const auto [known, is_new] = functions_.try_emplace(name, function);
      if (Function& first = known->second; !is_new) {  // An overload, or the other side of an `#if`.
        first.body.items.insert(
            first.body.items.begin(),
            {.kind = c_code::Node::Kind::If,
             .items = {{},
                       {.kind = c_code::Node::Kind::Block,
                        .items = {function.body, {.kind = c_code::Node::Kind::Return, .items = {{}}}}}}});
        first.words.insert(first.words.end(), function.words.begin(), function.words.end());
      }
    }
  }
}

void Program::learn_variables(const Words& words, const std::vector<std::string>& modes, bool is_global) {
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    ++mentions_[word];
    const std::string_view value = word_at(words, index + 2);
    const bool is_assigned = word_at(words, index + 1) == "=";
    if (is_assigned) {
      std::set<std::string>& saved = saved_modes_[word];
      if (is_among(value, {"YY_START", "YYSTATE"})) {
        saved.insert(modes.begin(), modes.end());
      } else if (const std::optional<std::int64_t> number = mode_number(value)) {
        saved.insert(file_.modes[static_cast<std::size_t>(*number)]);
      }
    }
    const bool is_number = is_assigned && word_at(words, index + 3) == ";" &&
                           (is_digit(value.front()) || is_among(value, {"true", "false"}));
    if (index >= 2 && words[index - 2] == "static" && (is_number || word_at(words, index + 1) == ";")) {
      const std::int64_t first = value == "true" ? 1 : std::strtol(std::string(value).c_str(), nullptr, 0);
      statics_[word] = {is_number ? static_cast<std::int32_t>(first) : 0, is_global};
    }
  }
}

void Program::spread_to_callers(std::unordered_set<std::string>& marked) const {
  std::unordered_multimap<std::string_view, const std::string*> callers;
  for (const auto& [name, function] : functions_) {
    for (const std::string& word : function.words) {
      if (functions_.contains(word)) {
        callers.emplace(word, &name);
      }
    }
  }
  for (std::vector<std::string> waiting(marked.begin(), marked.end()); !waiting.empty();) {
    auto [caller, end] = callers.equal_range(waiting.back());
    for (waiting.pop_back(); caller != end; ++caller) {
      if (marked.insert(*caller->second).second) {
        waiting.push_back(*caller->second);
      }
    }
  }
}

Words Program::words_of_macro(const std::string& name) const {
  return macros_.defines(name) ? macros_.expanded({name, ";"}) : Words();
}

const Program::Function* Program::function(const std::string& name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? nullptr : &found->second;
}

std::optional<std::int64_t> Program::mode_number(std::string_view name) const {
  const auto found = std::ranges::find(file_.modes, name == "INITIAL" ? "" : name);
  return name.empty() || found == file_.modes.end() ? std::nullopt
                                                    : std::optional(found - file_.modes.begin());
}

std::optional<std::int64_t> Program::constant(const c_code::Node& name) const {
  const std::string& word = name.text;
  if (const std::optional<std::int64_t> mode = mode_number(word); mode && name.number == 0) {
    return mode;
  }
  if (const GrammarToken* token = names_.meant_by(word)) {
    return kFirstToken + (token - names_.tokens().data());
  }
  if (names_.means_end(word) || is_among(word, {"NULL", "nullptr", "false", "true", "EOF"})) {
    return word == "EOF" ? -1 : static_cast<std::int64_t>(word == "true");
  }
  return word.ends_with("YYUNDEF") || word.ends_with("YYerror") ? std::optional(kBisonsInvalidToken)
                                                                : std::nullopt;
}

bool Program::matters(const std::string& word) const {
  return changes_mode(word) || changes_buffer(word) || mattering_.contains(word) ||
         names_.meant_by(word) != nullptr || mode_number(word) ||
         is_among(word, {"input", "yyinput", "unput", "yyunput", "yyless", "yymore", "REJECT"}) ||
         error_sign_in({word, "("}) == ErrorSign::Sure;
}

bool Program::steers(const std::string& word) const {
  const auto steers_itself = [&](const std::string& each) {
    return changes_mode(each) || steering_.contains(each);
  };
  return steers_itself(word) ||
         (macros_.defines(word) && std::ranges::any_of(macros_.expanded({word, "(", ")"}), steers_itself));
}

std::vector<std::string> Program::steering_from_outside() const {
  std::vector<std::string> names;
  for (const auto& [name, function] : functions_) {
    if (steering_.contains(name) && !called_.contains(name)) {
      names.push_back(name);
    }
  }
  return names;
}

bool Program::leads_to(Words words, std::initializer_list<std::string_view> wanted) const {
  std::unordered_set<const Function*> seen{nullptr};
  while (!words.empty() && !is_among(words.back(), wanted)) {
    const Function* called = function(words.back());
    words.pop_back();
    if (seen.insert(called).second) {
      words.insert(words.end(), called->words.begin(), called->words.end());
    }
  }
  return !words.empty();
}

std::vector<std::string> Program::modes_in(const std::string& variable) const {
  const auto saved = saved_modes_.find(variable);
  return saved == saved_modes_.end() || saved->second.empty()
             ? file_.modes
             : std::vector(saved->second.begin(), saved->second.end());
}

std::map<std::string, std::int64_t> Program::private_variables(const Words& words) const {
  std::map<std::string, std::int64_t> values;
  for (const auto& [name, variable] : statics_) {
    if (std::ranges::count(words, name) + (variable.is_global ? 1 : 0) == mentions_.at(name)) {
      values.emplace(name, variable.value);
    }
  }
  return values;
}

bool Program::is_wrapped() const {
  // With `YY_DECL` the scanner can have another name, and a function of the file be what the parser calls.
  return macros_.defines("YY_INPUT") ||
         (macros_.defines("YY_DECL") && std::ranges::any_of(functions_, [](const auto& function) {
            return function.first.ends_with("lex");
          }));
}

}  // namespace gramprobe::flex
