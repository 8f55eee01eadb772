# One libFuzzer program for each parser. They need clang, which utils/fuzz/run chooses.
add_library(mamp-fuzz-objects OBJECT mamp-fuzz.cc)
target_link_libraries(mamp-fuzz-objects PUBLIC mamp)
foreach(parser codebook coupling field geometry measured nec npy part paths record sources table touchstone)
  add_executable(mamp-fuzz-${parser})
  target_link_libraries(mamp-fuzz-${parser} PRIVATE mamp-fuzz-objects -fsanitize=fuzzer)
endforeach()
