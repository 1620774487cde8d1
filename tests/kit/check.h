// The assertion of the C and C++ tests.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                      \
  do {                                                                        \
    if (!(condition)) {                                                       \
      fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition); \
      exit(2);                                                                \
    }                                                                         \
  } while (0)

#ifdef __cplusplus
#include <norsim.hpp>

// The message of the norsim::Error that `work` throws; "" if it throws none.
template <typename Work>
std::string thrown_by(Work work) {
  try {
    work();
  } catch (const norsim::Error& error) {
    return error.what();
  }
  return "";
}

#define THROWS(expression, text) \
  CHECK(thrown_by([&] { expression; }).find(text) != std::string::npos)
#endif
