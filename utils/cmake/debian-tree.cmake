# For the copy of Debian's ns-3.37 that utils/test --contrib builds, and no other tree: compiles each
# of ns-3's own modules in a few parts, which takes a third of the time.

function(mamp_join_ns3_modules)
  foreach(module antenna applications bridge buildings energy flow-monitor internet mobility network propagation spectrum stats traffic-control)
    set_target_properties(lib${module}-obj PROPERTIES
      UNITY_BUILD ON
      UNITY_BUILD_BATCH_SIZE 32
      UNITY_BUILD_UNIQUE_ID MAMP_FILE
      UNITY_BUILD_CODE_BEFORE_INCLUDE "#define MAMP_PASTE(a, b) a##b\n#define MAMP_NAME(a, b) MAMP_PASTE(a, b)\n#define g_log MAMP_NAME(g_log, MAMP_FILE)"
    )
    # Files that define macros, or names that another file has too, stay by themselves.
    get_target_property(sources lib${module}-obj SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cc$")
    foreach(source ${sources})
      set(path "${CMAKE_SOURCE_DIR}/src/${module}/${source}")
      file(STRINGS "${path}" macros REGEX "^#define")
      if(macros OR source MATCHES "/(cobalt-queue-disc|ipv6-flow-classifier|sqlite-output)\\.cc")
        set_source_files_properties("${path}" TARGET_DIRECTORY lib${module}-obj PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
      endif()
    endforeach()
  endforeach()
endfunction()

# As against an installed ns-3: our helpers, tests and examples run too briefly to repay more.
set(mamp_plain_level -Og)
set(mamp_example_level -Og)

cmake_language(DEFER CALL mamp_join_ns3_modules)
