# What the module adds to build_lib, in an ns-3 tree and against an installed ns-3 alike.

# Write the header from which model/compat learns the releases of the module and of ns-3, and where Eigen is.
function(mamp_write_version_header)
  set(version "${NS3_VER}")
  if(NOT version MATCHES "^3\\.[0-9]+" AND EXISTS "${PROJECT_SOURCE_DIR}/RELEASE_NOTES.md")
    # A development tree is taken for the last release that it follows.
    file(STRINGS "${PROJECT_SOURCE_DIR}/RELEASE_NOTES.md" version REGEX "Release 3\\.[0-9]+" LIMIT_COUNT 1)
  endif()
  if(NOT version MATCHES "3\\.([0-9]+)")
    message(FATAL_ERROR "mamp cannot tell the ns-3 release from '${NS3_VER}'")
  endif()
  set(mamp_ns3_minor ${CMAKE_MATCH_1})
  set(mamp_ns3_minor ${mamp_ns3_minor} PARENT_SCOPE)
  set(mamp_ns3_release "${NS3_VER}")
  set(header "${CMAKE_HEADER_OUTPUT_DIRECTORY}/mamp-ns3-version.h")
  configure_file(model/compat/mamp-ns3-version.h.in "${header}" @ONLY)
  install(FILES "${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ns3")
endfunction()

# ns-3 never rewrites its stub of a header, so in a tree that has built an earlier release of the
# module, the stub of a header that has since moved would lead nowhere.
function(mamp_remove_stale_stubs)
  file(GLOB stubs "${CMAKE_HEADER_OUTPUT_DIRECTORY}/mamp-*.h")
  foreach(stub ${stubs})
    set(line "")
    if(EXISTS "${stub}")
      file(READ "${stub}" line LIMIT 4096)
    endif()
    if(line MATCHES "^#include \"(/[^\"]+)\"")
      set(header "${CMAKE_MATCH_1}")
    else()
      set(header "${stub}")
    endif()
    if(NOT EXISTS "${header}")
      file(REMOVE "${stub}")
    endif()
  endforeach()
endfunction()

# The public headers include Eigen's, so scripts need its directory too.
function(mamp_export_include_dirs)
  target_include_directories(${libmamp} SYSTEM INTERFACE ${mamp_include_dirs})
endfunction()

# Name ns-3's Wi-Fi library in mamp_wifi_library, if it is there. ns-3 would enable that module in
# every tree if a CMakeLists.txt named it.
function(mamp_find_wifi)
  if(PROJECT_NAME STREQUAL "mamp" OR "wifi" IN_LIST ns3-all-enabled-modules)
    set(mamp_wifi_library ${libwifi} PARENT_SCOPE)
  endif()
endfunction()

# Give a program the headers that every program starts with, compiled once for all of them.
function(mamp_precompile program)
  if(NOT TARGET ${program})
    return() # the tree filters our examples out
  endif()
  if(NOT TARGET mamp-headers)
    set(main "${CMAKE_CURRENT_BINARY_DIR}/mamp-headers.cc")
    file(GENERATE OUTPUT "${main}" CONTENT "")
    add_library(mamp-headers OBJECT EXCLUDE_FROM_ALL "${main}")
    target_link_libraries(mamp-headers PRIVATE ${libmamp})
    target_precompile_headers(mamp-headers PRIVATE <ns3/core-module.h> <ns3/mamp-module.h>)
  endif()
  # A library and a program would otherwise get -fPIC and -fPIE, and need a header each.
  set_target_properties(mamp-headers ${program} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(mamp-headers PRIVATE -fPIC)
  target_compile_options(${program} PRIVATE -fPIC)
  target_precompile_headers(${program} REUSE_FROM mamp-headers)
endfunction()

# Link libraries that only the suites need. ns-3 keeps the name of their target in testmamp.
function(mamp_link_tests)
  if(NS3_MONOLIB)
    # It has them already, and a second copy would register every type again.
    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
      set_property(GLOBAL PROPERTY mamp_library ${libmamp})
      cmake_language(DEFER DIRECTORY "${PROJECT_SOURCE_DIR}" CALL mamp_unlink_from_test_runner)
    endif()
  elseif(TARGET "${testmamp}")
    set_property(TARGET ${testmamp} APPEND PROPERTY LINK_LIBRARIES ${ARGN})
  endif()
endfunction()

# ns-3 links its test runner to each contrib module beside the monolib, and it then cannot start.
function(mamp_unlink_from_test_runner)
  if(TARGET test-runner)
    get_property(library GLOBAL PROPERTY mamp_library)
    get_target_property(libraries test-runner LINK_LIBRARIES)
    list(REMOVE_ITEM libraries ${library})
    set_target_properties(test-runner PROPERTIES LINK_LIBRARIES "${libraries}")
  endif()
endfunction()
