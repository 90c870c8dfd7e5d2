/// Reviews in each output format. All render the same findings, and in all of them users' text stays text.
#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/findings/review.hpp"
#include "gramprobe/report/palette.hpp"

namespace gramprobe {

/// As `--format` takes them; text is first.
[[nodiscard]] std::vector<std::string> review_formats();

void write_reviews(std::ostream& out, Reviews reviews, std::string_view format, const Palette& palette);

/// With the flat grammar of the first review, and the findings of all.
void write_reviews_json(std::ostream& out, Reviews reviews);

/// SARIF 2.1.0.
void write_reviews_sarif(std::ostream& out, Reviews reviews);

/// Workflow commands, which GitHub Actions shows beside the lines of a pull request.
void write_reviews_github(std::ostream& out, Reviews reviews);

/// A test suite for each grammar, with a case for each finding and for each conclusion that did not fail.
void write_reviews_junit(std::ostream& out, Reviews reviews);

/// Short enough for a comment on a pull request.
void write_reviews_markdown(std::ostream& out, Reviews reviews);

/// One page that loads nothing and runs no script.
void write_reviews_html(std::ostream& out, Reviews reviews);

/// "holds", "fails", "unknown" or "remark".
[[nodiscard]] std::string_view name_of(Conclusion::Status status);

}  // namespace gramprobe
