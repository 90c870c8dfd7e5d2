#include "gramprobe/read/scanner/keywords.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "gramprobe/lex/patterns/automaton.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/code.hpp"

namespace gramprobe {
namespace {

std::string in_capitals(std::string word) {
  for (char& letter : word) {
    letter = is_small_letter(letter) ? static_cast<char>(letter - 'a' + 'A') : letter;
  }
  return word;
}

/// The next word of a line: a part of `keyword`, if it is a string or a token's name.
void read_keyword_part(Cursor& cursor, const TokenNames& names, bool is_first_field, Keyword& keyword) {
  const std::size_t begin = cursor.offset();
  if (cursor.peek() == '"') {
    cursor.attempt([&] { keyword.word = take_c_string(cursor); }, [] {});
    keyword.span = cursor.span_from(begin);
    return;
  }
  if (is_first_field) {
    const std::string_view field =
        cursor.take_while([](char32_t each) { return each > ' ' && !is_one_of(each, U",\"(){}"); });
    if (!field.empty() && (cursor.peek() == ',' || is_blank(cursor.peek()))) {
      keyword = {.word = std::string(field), .span = cursor.span_from(begin)};
      return;
    }
    cursor.seek(begin);
  }
  const GrammarToken* token = names.meant_by(take_code_token(cursor));
  keyword.token = keyword.token == nullptr ? token : keyword.token;
}

std::vector<TokenRule> keyword_rules(const Keywords& keywords, const TokenRule& identifier,
                                     const PatternLookup& lookup) {
  const Automaton automaton(identifier.pattern, lookup);
  std::vector<TokenRule> rules;
  for (const Keyword& keyword : keywords.all) {
    const std::string small = lower_case(keyword.word);
    const std::string capitals = in_capitals(keyword.word);
    const std::string& word =
        keywords.ignore_case ? (automaton.matches(small) ? small : capitals) : keyword.word;
    if (automaton.matches(word)) {
      rules.push_back({.span = keyword.span,
                       .pattern = {.kind = Expression::Kind::Literal,
                                   .span = keyword.span,
                                   .text = word,
                                   .ignores_case = keywords.ignore_case && automaton.matches(small) &&
                                                   automaton.matches(capitals),
                                   .is_guarded = keywords.are_guesses},
                       .emits = keyword.token->reference,
                       .modes = identifier.modes,
                       .mode_changes = identifier.mode_changes,
                       .needs_line_start = identifier.needs_line_start,
                       .followed_by = identifier.followed_by});
    }
  }
  return rules;
}

}  // namespace

std::vector<Keyword> keywords_in(const Span& code, const TokenNames& names, bool is_list) {
  std::vector<Keyword> keywords;
  Keyword keyword;
  Cursor cursor(code);
  for (bool is_first_field = true; !cursor.at_end(); is_first_field = false) {
    const std::size_t before = cursor.offset();
    cursor.skip_c_trivia();
    if (has_part(cursor.span_from(before).text(), '\n') || cursor.accept("}")) {
      keyword = {};
      is_first_field = has_part(cursor.span_from(before).text(), '\n');
    }
    if (cursor.peek() == '#' && is_first_field) {
      if (cursor.skip_line().text().starts_with("#if 0")) {
        skip_dead_code(cursor);
      }
    } else {
      read_keyword_part(cursor, names, is_first_field && is_list, keyword);
    }
    if (!keyword.word.empty() && keyword.token != nullptr) {
      keywords.push_back(std::exchange(keyword, {}));
    }
  }
  return keywords;
}

bool add_keywords(const Keywords& keywords, LexicalSyntax& lexical) {
  const PatternLookup lookup = [&](const std::string& name) {
    const auto found = std::ranges::find(lexical.rules, name, &TokenRule::name);
    return found == lexical.rules.end() ? nullptr : &found->pattern;
  };
  const auto gives_identifier = [&](const TokenRule& rule) {
    return rule.action == TokenRule::Action::Emit && rule.when == TokenRule::When::Match && !rule.cut &&
           (rule.emits == keywords.over || rule.emits.text == kUnknownToken);
  };
  std::vector<TokenRule> rules;
  bool has_added = false;
  for (std::span<const TokenRule> rest = lexical.rules; !rest.empty();) {
    const std::span<const TokenRule> group = first_group(rest);
    rest = rest.subspan(group.size());
    const auto identifier = std::ranges::find_if(group, gives_identifier);
    std::vector<TokenRule> added =
        identifier == group.end() ? std::vector<TokenRule>() : keyword_rules(keywords, *identifier, lookup);
    has_added = has_added || !added.empty();
    std::ranges::copy(added, std::back_inserter(rules));
    if (added.empty() || keywords.over.text == kUnknownToken ||
        !std::ranges::all_of(group, gives_identifier)) {
      rules.insert(rules.end(), group.begin(), group.end());
    } else {
      rules.push_back(group.back());
      rules.back().emits = keywords.over;
      rules.back().doubt.clear();
    }
  }
  lexical.rules = std::move(rules);
  return has_added;
}

std::span<const TokenRule> first_group(std::span<const TokenRule> rules) {
  std::size_t size = 1;
  while (size < rules.size() && rules.front().span && rules[size - 1].pattern.is_guarded &&
         rules[size].span == rules.front().span) {
    ++size;
  }
  return rules.first(size);
}

TokenRule never_rule(TokenReference token, Span place) {
  return {.span = std::move(place), .pattern = make_characters({}, {}), .emits = std::move(token)};
}

bool is_open(const GrammarToken& token, const LexicalSyntax& lexical) {
  return std::ranges::none_of(lexical.rules, [&](const TokenRule& rule) {
    return rule.span && rule.action != TokenRule::Action::Fragment &&
           (token.is_called(rule.emits) || token.is_called({rule.name}));
  });
}

}  // namespace gramprobe
