// serd's strict reader of Turtle. It expands no prefixes, so they need not be declared.

#include <cstdio>
#include <string>

#include <serd-0/serd/serd.h>

#include "../parsers/parser.hpp"

bool parse(std::string_view text) {
  bool has_complained = false;
  SerdReader* const reader =
      serd_reader_new(SERD_TURTLE, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
  serd_reader_set_strict(reader, true);
  const auto complain = [](void* flag, const SerdError* error) {
    *static_cast<bool*>(flag) = true;
    std::vfprintf(stderr, error->fmt, *error->args);
    return SERD_SUCCESS;
  };
  serd_reader_set_error_sink(reader, complain, &has_complained);
  std::string bytes(text);
  std::FILE* const file = fmemopen(bytes.data(), bytes.size(), "r");
  const SerdStatus status =
      serd_reader_read_file_handle(reader, file, reinterpret_cast<const uint8_t*>("input"));
  std::fclose(file);
  serd_reader_free(reader);
  return status <= SERD_FAILURE && !has_complained;
}
