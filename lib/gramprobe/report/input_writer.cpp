#include "gramprobe/report/input_writer.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/suite.hpp"
#include "gramprobe/grammar/files.hpp"
#include "gramprobe/report/json_report.hpp"

namespace gramprobe {

InputWriter::InputWriter(std::ostream& out, const Generator& generator, InputLayout layout)
    : out_(out), generator_(generator), layout_(std::move(layout)) {
  if (!layout_.folder.empty()) {
    make_folder(layout_.folder);
    std::error_code error;
    for (std::filesystem::directory_iterator entry(layout_.folder, error), end; entry != end;
         entry.increment(error)) {
      const std::string name = entry->path().filename().string();
      valid_before_ += name.starts_with("valid-") ? 1U : 0U;
      invalid_before_ += name.starts_with("invalid-") ? 1U : 0U;
    }
  }
}

void InputWriter::write(TestInput& input) {
  ++written_;
  std::string file;
  if (!layout_.folder.empty()) {
    file = std::filesystem::path(layout_.folder) /
           fmt::format("{}-{:06}", input.is_valid() ? "valid" : "invalid", written_);
    write_file(file, input.text);
    earlier_ = input.is_valid() ? valid_before_ : invalid_before_;
  }
  if (layout_.is_json) {
    write_json(input, file);
  } else if (!file.empty()) {
    return;
  } else if (layout_.ends_with_nul) {
    holding_separator_ += input.text.find('\0') == std::string::npos ? 0 : 1;
    out_ << input.text << '\0';
  } else if (layout_.is_for_terminal) {
    put_on_one_line(generator_, input.text);
    out_ << printable(input.text) << '\n';
  } else {
    holding_separator_ += put_on_one_line(generator_, input.text) ? 0 : 1;
    out_ << input.text << '\n';
  }
}

void InputWriter::write_json(const TestInput& input, const std::string& file) {
  Json line{{"schema", kJsonSchema},
            {"tokens", json_tokens(generator_.oracle().grammar(), input.tokens())},
            {"text", input.text},
            {"valid", input.is_valid()}};
  if (input.edit) {
    line["edit"] = {{"kind", name_of(input.edit->kind)}, {"position", input.edit->begin}};
  }
  if (!file.empty()) {
    line["file"] = file;
  }
  out_ << json_text(line) << '\n';
}

Diagnostics InputWriter::remarks() const {
  if (earlier_ > 0) {
    return {diagnose(
        Code::EarlierInputs, {},
        fmt::format("{} held {} from an earlier run; the first {} were written anew, and any others remain",
                    layout_.folder, counted(earlier_, "such input"), written_),
        "empty the folder if the grammar has changed since")};
  }
  if (holding_separator_ == 0) {
    return {};
  }
  return {diagnose(
      Code::SeparatorInInput, {},
      fmt::format("{} of {} hold a {}, so they cannot be told apart in this output", holding_separator_,
                  counted(written_, "input"), layout_.ends_with_nul ? "NUL" : "line break"),
      "use --format json or --out DIR")};
}

}  // namespace gramprobe
