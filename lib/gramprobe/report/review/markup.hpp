/// Escaping for XML, HTML and Markdown.
#pragma once

#include <string>
#include <string_view>

namespace gramprobe {

/// Safe as element content and in a quoted attribute. Line breaks stay; other control characters, which XML
/// cannot hold at all, are spelled out.
[[nodiscard]] std::string xml_text(std::string_view text);

/// A message on one line, with what stands between backticks as `<code>`. Safe in HTML, and in Markdown,
/// whose punctuation is escaped too.
[[nodiscard]] std::string inline_markup(std::string_view message);

}  // namespace gramprobe
