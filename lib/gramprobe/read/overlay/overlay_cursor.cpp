#include "gramprobe/read/overlay/overlay_cursor.hpp"

#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/rule_head.hpp"

namespace gramprobe::overlay {

bool at_statement_end(Cursor& cursor) {
  for (cursor.skip_white_space(); cursor.looking_at("#"); cursor.skip_white_space()) {
    cursor.skip_line();
  }
  return cursor.at_end() || cursor.offset() == 0 || cursor.source()->text()[cursor.offset() - 1] == '\n';
}

Expression read_name(Cursor& cursor) {
  const std::size_t begin = cursor.offset();
  if (cursor.accept("<")) {
    cursor.take_while([](char32_t each) { return each != '>' && each != '\n'; });
    cursor.expect(">");
  } else if (is_word_character(cursor.peek())) {
    cursor.take_while(
        [](char32_t each) { return is_word_character_or_hyphen(each) || is_one_of(each, U".'"); });
  } else {
    cursor.fail_expecting("a name");
  }
  const Span span = cursor.span_from(begin);
  return make_name(std::string(span.text()), span);
}

Expression read_symbol(Cursor& cursor) {
  if (straight_quote(cursor.peek()) == 0) {
    return read_name(cursor);
  }
  const std::size_t begin = cursor.offset();
  const std::optional<std::string> text = take_escaped_literal(cursor);
  if (!text || text->empty()) {
    cursor.fail(cursor.span_from(begin), "a literal must be in closed quotes, and not empty",
                "`()` matches nothing");
  }
  return make_literal(*text, cursor.span_from(begin));
}

}  // namespace gramprobe::overlay
