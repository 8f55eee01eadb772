# Adds the 5G-LENA adapter to the module's lists, where that module is enabled.
# ns-3 enables every module that CMakeLists.txt names as a library, so this cannot stand there.

set(MAMP_NR AUTO CACHE STRING "Build the 5G-LENA adapter beside that module: ON, OFF, or AUTO for ns-3.46 to 3.49")
if(NOT "nr" IN_LIST ns3-all-enabled-modules OR NOT MAMP_NR)
  return()
endif()
# An adapter that does not compile would take the rest of the module with it.
if(MAMP_NR STREQUAL "AUTO" AND (mamp_ns3_minor LESS 46 OR mamp_ns3_minor GREATER 49))
  message(STATUS "mamp: built without its 5G-LENA adapter, which is for ns-3.46 to 3.49; -DMAMP_NR=ON tries it")
  return()
endif()

list(APPEND mamp_source_files
    model/compat/mamp-nr-scheduler.cc
    model/nr/mamp-nr-beam-manager.cc
    model/nr/mamp-nr-choice.cc
    model/nr/mamp-nr-loss-model.cc
    model/nr/mamp-nr-stand-in.cc
    helper/mamp-nr-helper.cc
    examples/mamp-nr-umi-report.cc
    helper/program/mamp-nr-study.cc
)
list(APPEND mamp_header_files
    model/compat/mamp-nr-scheduler.h
    helper/mamp-nr-helper.h
    helper/program/mamp-nr-report.h
    helper/program/mamp-nr-study.h
)
list(APPEND mamp_test_sources
    test/nr/mamp-nr-study-test-suite.cc
    test/nr/mamp-nr-test-suite.cc
)
set(mamp_nr_library ${libnr})
