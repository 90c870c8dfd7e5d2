/// Reading what a parser prints: the line that says most, a sanitizer's report, and the gist of a message.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace gramprobe {

/// The first line; but a sanitizer sums up further down, and Python names its exception last. The path of
/// the input `file` differs with each run and each thread, so it is put back to `@@`.
[[nodiscard]] std::string telling_line(std::string_view output, std::string_view file = {});

/// "AddressSanitizer: stack-overflow". Leaks are left out: parsers leak when they give up.
[[nodiscard]] std::optional<std::string> sanitizer_report(std::string_view output);

/// Where a crash happened, by a sanitizer's report or a traceback of Python's or Java's: the two innermost
/// functions, or a place in a file. Empty if the output does not say, and for an overflow of the stack, which
/// ends anywhere in its cycle.
[[nodiscard]] std::string top_frames(std::string_view output);

using Keywords = std::set<std::string, std::less<>>;

/// The words of a message that stay the same when the input shrinks. Of "3:14: label 'x' is not defined" that
/// is "label not defined": numbers, quotations and words of one or two letters go, and so do words that the
/// `input` holds, unless they are among the grammar's `keywords`.
[[nodiscard]] std::string gist_of(std::string_view message, std::string_view input, const Keywords& keywords);

/// The longest run of the words of `gist` that `message` has just so. It needs no escaping in a pattern.
[[nodiscard]] std::string longest_phrase(std::string_view gist, std::string_view message);

}  // namespace gramprobe
