#include "gramprobe/read/c_code/words.hpp"

#include <algorithm>
#include <array>

#include "gramprobe/read/common/code.hpp"

namespace gramprobe::c_code {
namespace {

/// Macros may call each other or themselves, so expansion stops at this depth or once it has added this much.
constexpr std::size_t kMacroDepth = 4;
constexpr std::size_t kMostAddedWords = 2'000;

constexpr std::array<std::string_view, 22> kOperators{
    "<<=", ">>=", "==", "!=", "<=", ">=", "&&", "||", "++", "--", "->",
    "::",  "<<",  ">>", "+=", "-=", "*=", "/=", "|=", "&=", "^=", "##"};

void take_word(Cursor& cursor, Words& words) {
  if (cursor.accept("%{") || cursor.accept("%}") || cursor.accept("\\\n")) {
    return;
  }
  const auto* const found =
      std::ranges::find_if(kOperators, [&](std::string_view each) { return cursor.accept(each); });
  words.emplace_back(found == kOperators.end() ? take_code_token(cursor) : *found);
}

Span take_directive(Cursor& cursor) {
  cursor.skip_blanks();
  const std::size_t begin = cursor.offset();
  while (!cursor.at_line_end()) {
    if (!cursor.skip_comment("/*", "*/") && cursor.take() == '\\') {
      cursor.take();
    }
  }
  return cursor.span_from(begin);
}

/// Which branch is compiled is not known.
void add_conditional(std::string_view directive, Words& words) {
  if (!words.empty() && !is_among(words.back(), {";", "{", "}"}) && !words.back().starts_with('#')) {
    return;
  }
  if (directive.starts_with("if")) {
    words.emplace_back("#if");
  } else if (is_among(directive, {"else", "elif", "endif"})) {
    words.emplace_back(directive == "endif" ? "#endif" : "#else");
  }
}

void substitute(const Words& body, const Words& parameters, const std::vector<Words>& arguments, Words& out) {
  const std::size_t most = out.size() + kMostAddedWords;
  for (std::size_t index = 0; index < body.size() && out.size() < most; ++index) {
    const bool pastes = body[index] == "##" && index + 1 < body.size();
    index += pastes ? 1 : 0;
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

std::vector<Words> as_arguments(const Words& parameters) {
  std::vector<Words> arguments;
  std::ranges::transform(parameters, std::back_inserter(arguments),
                         [](const std::string& name) { return Words{name}; });
  return arguments;
}

}  // namespace

bool is_among(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

bool is_name(std::string_view word) {
  return !word.empty() && (is_ascii_letter(word.front()) || word.front() == '_') && !word.ends_with('"');
}

std::string_view word_at(const Words& words, std::size_t index) {
  return index < words.size() ? std::string_view(words[index]) : std::string_view();
}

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

Words Preprocessor::read(const Span& code) {
  Words words;
  if (!code) {
    return words;
  }
  Cursor cursor(code);
  for (cursor.skip_c_trivia(); !cursor.at_end(); cursor.skip_c_trivia()) {
    if (!cursor.accept("#")) {
      take_word(cursor, words);
      continue;
    }
    cursor.skip_blanks();
    const std::string_view directive = cursor.take_while(is_word_character);
    const Span rest = take_directive(cursor);
    if (directive == "define") {
      define(rest);
    } else if (directive == "if" && rest.text().starts_with('0')) {
      skip_dead_code(cursor);
    } else {
      add_conditional(directive, words);
    }
  }
  return words;
}

void Preprocessor::define(const Span& line) {
  Words words;
  Cursor cursor(line);
  for (cursor.skip_c_trivia(); !cursor.at_end(); cursor.skip_c_trivia()) {
    take_word(cursor, words);
  }
  if (words.empty() || is_reserved_(words.front()) || !learned_.insert(line.begin()).second) {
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
  const auto [known, is_new] = macros_.try_emplace(words.front(), macro);
  if (is_new || known->second.body == macro.body) {
    return;
  }
  // Two definitions are the sides of an `#if`, and either may be the one.
  const Words& first = known->second.body;
  const auto is_statement = [](const Words& body) {
    return std::ranges::any_of(body, [](const std::string& word) {
      return is_among(word, {";", "{", "return"});
    });
  };
  const bool are_statements = is_statement(first) || is_statement(macro.body);
  if (!are_statements && (first.empty() || macro.body.empty())) {
    return;  // An attribute, or a trace.
  }
  Words both = are_statements ? Words{"if", "(", "defined", ")", "{"} : Words{"(", "defined", "?"};
  substitute(first, known->second.parameters, as_arguments(macro.parameters), both);
  std::ranges::copy(are_statements ? Words{";", "}", "else", "{"} : Words{":"}, std::back_inserter(both));
  std::ranges::copy(macro.body, std::back_inserter(both));
  std::ranges::copy(are_statements ? Words{";", "}"} : Words{")"}, std::back_inserter(both));
  macro.body = std::move(both);
  known->second = std::move(macro);
}

Words Preprocessor::expanded(Words words) const {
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

}  // namespace gramprobe::c_code
