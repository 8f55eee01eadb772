# Stands in for ns-3's build_lib and build_lib_example, to build against an installed ns-3.
# Set CMAKE_PREFIX_PATH for an ns-3 outside the system's directories.

include(GNUInstallDirs)

option(MAMP_WERROR "Treat warnings as errors" OFF)
set(MAMP_SANITIZE OFF CACHE STRING "ON for the address and undefined-behaviour sanitizers, or thread")
option(MAMP_PRECOMPILE "Precompile the headers that the programs share" ON)
set(PRECOMPILE_HEADERS_ENABLED ${MAMP_PRECOMPILE})

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_HEADER_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/include/ns3")
set(CMAKE_INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
add_compile_options(-Wall -Wextra -Wno-unused-parameter $<$<BOOL:${MAMP_WERROR}>:-Werror>)
add_compile_definitions(NS3_LOG_ENABLE)
# Files, helpers and tests would take longer to optimise fully than they run.
set(mamp_io_level -O1)
set(mamp_plain_level -Og)
if(MAMP_SANITIZE)
  # Optimising instrumented code takes longer than it saves the suites.
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1")
  set(mamp_numerics_level -O1)
  set(mamp_io_level "")
  set(mamp_plain_level "")
  set(sanitizers address,undefined)
  if(MAMP_SANITIZE STREQUAL "thread")
    set(sanitizers thread)
  endif()
  # Eigen 3.4 loads a complex float as a double, by an instruction that needs no alignment.
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize=alignment -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${sanitizers})
endif()

# Debian's CMake package for ns-3 names a program that it lacks, so only its version is read.
find_path(MAMP_NS3_INCLUDE_DIR ns3/spectrum-module.h)
find_file(MAMP_NS3_VERSION_FILE ns3ConfigVersion.cmake
  PATHS ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH}
  PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE}/cmake/ns3 lib/cmake/ns3 lib64/cmake/ns3
)
if(NOT MAMP_NS3_INCLUDE_DIR OR NOT MAMP_NS3_VERSION_FILE)
  message(FATAL_ERROR "Found no installed ns-3. Install libns3-dev, or set CMAKE_PREFIX_PATH.")
endif()
file(STRINGS "${MAMP_NS3_VERSION_FILE}" NS3_VER REGEX "^set\\(PACKAGE_VERSION \"" LIMIT_COUNT 1)
string(REGEX MATCH "3[.-][^\"]+" NS3_VER "${NS3_VER}")
if(NS3_VER VERSION_GREATER_EQUAL 3.46)
  set(CMAKE_CXX_STANDARD 23)
elseif(NS3_VER VERSION_GREATER_EQUAL 3.41)
  set(CMAKE_CXX_STANDARD 20)
endif()

foreach(module antenna applications buildings config-store core energy flow-monitor internet mobility network propagation spectrum stats traffic-control wifi)
  set(stem ns${NS3_VER}-${module})
  find_library(lib${module} NAMES ns3-${module} ${stem} ${stem}-optimized ${stem}-default ${stem}-debug)
  if(NOT lib${module} AND NOT module STREQUAL "wifi")
    message(FATAL_ERROR "The installed ns-3 lacks its ${module} module.")
  endif()
endforeach()
set(libmamp mamp)

function(mamp_add_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE mamp)
endfunction()

function(build_lib_example)
  cmake_parse_arguments(arg IGNORE_PCH NAME "SOURCE_FILES;LIBRARIES_TO_LINK" ${ARGN})
  mamp_add_program(${arg_NAME} ${arg_SOURCE_FILES})
  target_link_libraries(${arg_NAME} PRIVATE ${arg_LIBRARIES_TO_LINK})
  install(TARGETS ${arg_NAME})
endfunction()

# Flatten the headers into ns3/, as ns-3 does.
function(mamp_publish_headers headers)
  set(all "// Every public header of the mamp module.\n#pragma once\n")
  foreach(header ${headers})
    get_filename_component(name ${header} NAME)
    file(GENERATE OUTPUT "${CMAKE_HEADER_OUTPUT_DIRECTORY}/${name}" CONTENT "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n")
    string(APPEND all "#include \"${name}\"\n")
  endforeach()
  file(GENERATE OUTPUT "${CMAKE_HEADER_OUTPUT_DIRECTORY}/mamp-module.h" CONTENT "${all}")
  install(FILES ${headers} "${CMAKE_HEADER_OUTPUT_DIRECTORY}/mamp-module.h" DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
endfunction()

function(build_lib)
  cmake_parse_arguments(arg IGNORE_PCH LIBNAME "SOURCE_FILES;HEADER_FILES;LIBRARIES_TO_LINK;TEST_SOURCES" ${ARGN})
  mamp_publish_headers("${arg_HEADER_FILES}")
  add_library(mamp SHARED ${arg_SOURCE_FILES})
  set_target_properties(mamp PROPERTIES OUTPUT_NAME ns3-mamp DEFINE_SYMBOL "")
  target_compile_features(mamp PUBLIC cxx_std_${CMAKE_CXX_STANDARD})
  target_include_directories(mamp PUBLIC "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_include_directories(mamp SYSTEM PUBLIC ${MAMP_NS3_INCLUDE_DIR})
  # Any module, this one too, may be reached only by the names of its types: the linker must keep all.
  target_link_options(mamp PUBLIC $<$<PLATFORM_ID:Linux>:-Wl,--no-as-needed>)
  target_link_libraries(mamp PUBLIC ${arg_LIBRARIES_TO_LINK})
  # The library does not use these, but a project that links mamp::mamp alone may count on them.
  target_link_libraries(mamp INTERFACE "$<INSTALL_INTERFACE:${libconfig-store};${libflow-monitor}>")

  install(TARGETS mamp EXPORT mamp)
  install(EXPORT mamp NAMESPACE mamp:: FILE mampConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/mamp)

  include(CMakePackageConfigHelpers)
  write_basic_package_version_file(mampConfigVersion.cmake VERSION ${mamp_version} COMPATIBILITY AnyNewerVersion)
  install(FILES "${PROJECT_BINARY_DIR}/mampConfigVersion.cmake" DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/mamp)

  add_subdirectory(examples)
  mamp_add_program(mamp-test-runner EXCLUDE_FROM_ALL utils/mamp-test-runner.cc ${arg_TEST_SOURCES})
  set(testmamp mamp-test-runner PARENT_SCOPE)
  mamp_add_program(mamp-stress EXCLUDE_FROM_ALL utils/mamp-stress.cc)
  target_compile_options(mamp-stress PRIVATE ${mamp_plain_level})
  mamp_add_program(mamp-reference EXCLUDE_FROM_ALL utils/mamp-reference.cc)
  target_compile_options(mamp-reference PRIVATE ${mamp_plain_level})
  add_subdirectory(utils/benchmarks EXCLUDE_FROM_ALL)
  add_subdirectory(utils/fuzz EXCLUDE_FROM_ALL)
endfunction()
