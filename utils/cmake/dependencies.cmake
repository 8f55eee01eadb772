# Finds what the module needs besides ns-3, and lists what is absent in mamp_missing.

find_package(Eigen3 3.3 QUIET NO_MODULE)
find_package(GSL QUIET)
find_package(Threads QUIET)
# Only headers are used, and CMake's own FindBoost is on its way out.
find_path(MAMP_BOOST_INCLUDE_DIR boost/dynamic_bitset.hpp HINTS ENV BOOST_ROOT PATH_SUFFIXES include)

set(mamp_missing "")
if(NOT TARGET Eigen3::Eigen)
  list(APPEND mamp_missing "Eigen 3.3 or later (libeigen3-dev)")
endif()
if(NOT GSL_FOUND)
  list(APPEND mamp_missing "GSL (libgsl-dev)")
endif()
if(NOT MAMP_BOOST_INCLUDE_DIR)
  list(APPEND mamp_missing "the Boost headers (libboost-dev)")
endif()
if(mamp_missing)
  list(JOIN mamp_missing ", " mamp_missing)
  return()
endif()

get_target_property(mamp_include_dirs Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
list(APPEND mamp_include_dirs ${GSL_INCLUDE_DIRS} ${MAMP_BOOST_INCLUDE_DIR})
set(mamp_third_party ${GSL_LIBRARIES} ${CMAKE_THREAD_LIBS_INIT})

option(MAMP_MATIO "Read MATLAB files, if the matio library is installed" ON)
find_path(MAMP_MATIO_INCLUDE_DIR matio.h)
find_library(MAMP_MATIO_LIBRARY matio)
if(MAMP_MATIO AND MAMP_MATIO_INCLUDE_DIR AND MAMP_MATIO_LIBRARY)
  list(APPEND mamp_include_dirs ${MAMP_MATIO_INCLUDE_DIR})
  list(APPEND mamp_third_party ${MAMP_MATIO_LIBRARY})
  set_property(
    SOURCE model/io/mamp-mat.cc test/mamp-channel-file-test-suite.cc
    APPEND PROPERTY COMPILE_DEFINITIONS MAMP_HAVE_MATIO
  )
else()
  message(STATUS "mamp: built without matio, so it will read no .mat files")
endif()

list(REMOVE_DUPLICATES mamp_include_dirs)
list(REMOVE_ITEM mamp_include_dirs ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES} /usr/include)
include_directories(SYSTEM ${mamp_include_dirs})
