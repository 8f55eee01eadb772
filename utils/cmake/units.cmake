# Compiles the module's files a few at a time. Alone, each spends most of its time on the same
# headers and templates of ns-3 and Eigen.

option(MAMP_JOIN_SOURCES "Compile several files at once; OFF is quicker after an edit to one" ON)

# Replace the files of a list that match a pattern by one that includes them all, at the list's end.
# Further arguments are its compiler options.
function(mamp_join list unit pattern)
  set(members ${${list}})
  list(FILTER members INCLUDE REGEX "${pattern}")
  list(FILTER ${list} EXCLUDE REGEX "${pattern}")
  list(LENGTH members count)
  if(MAMP_JOIN_SOURCES AND count GREATER 1)
    set(text "")
    foreach(member ${members})
      # ns-3 gives every file's log the same name, and we do so with every file's suite.
      string(MAKE_C_IDENTIFIER "${member}" id)
      string(APPEND text "#define g_log g_log_${id}\n#define g_suite g_suite_${id}\n"
             "#include \"${CMAKE_CURRENT_SOURCE_DIR}/${member}\" // NOLINT(bugprone-suspicious-include)\n"
             "#undef g_log\n#undef g_suite\n")
    endforeach()
    set(members "${CMAKE_CURRENT_BINARY_DIR}/units/mamp-${unit}.cc")
    # Copied only if it differs, so that configuring again rebuilds nothing.
    file(WRITE "${members}.in" "${text}")
    execute_process(COMMAND ${CMAKE_COMMAND} -E copy_if_different "${members}.in" "${members}")
  endif()
  if(members)
    set_property(SOURCE ${members} APPEND PROPERTY COMPILE_OPTIONS ${ARGN})
  endif()
  if(members AND (NS3_STATIC OR NS3_MONOLIB) AND list STREQUAL "mamp_source_files")
    # For those two, later releases compile the sources again in ns-3's own src. The options of this
    # directory do not hold there, and the module's directory is put before each name.
    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
      foreach(member ${members})
        get_filename_component(member "${member}" ABSOLUTE)
        # Deferred, since ns-3 has not read that directory yet.
        cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [[${PROJECT_SOURCE_DIR}]]
          CALL set_property SOURCE [[${member}]] DIRECTORY src PROPERTY COMPILE_OPTIONS ${ARGN})")
      endforeach()
    endif()
    if(IS_ABSOLUTE "${members}")
      file(RELATIVE_PATH members "${CMAKE_CURRENT_SOURCE_DIR}" "${members}")
    endif()
  endif()
  set(${list} ${${list}} ${members} PARENT_SCOPE)
endfunction()

# ns-3's profiles optimise for size or not at all, which slows training many times over.
# No -march flag is set: the kernels choose their instructions at run time.
if(NOT mamp_numerics_level)
  set(mamp_numerics_level -O2)
endif()

# Otherwise GCC inlines no function of a shared library, since a program could replace it.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set(mamp_inlining -fno-semantic-interposition)
endif()

# The optimised files come first, so that the linker keeps their copies of Eigen's templates.
mamp_join(mamp_source_files kernels "^model/common/mamp-kernels" ${mamp_numerics_level} -ffp-contract=fast)
mamp_join(mamp_source_files array "^model/(common/mamp-[^k]|array|codebook)" ${mamp_numerics_level})
mamp_join(mamp_source_files link "^model/(channel|compat/mamp-([^n]|n[^r])|phy|mac/mamp-([^n]|net))" ${mamp_numerics_level} ${mamp_inlining})
mamp_join(mamp_source_files nr "^model/nr/" ${mamp_numerics_level})
mamp_join(mamp_source_files nr-helper "^(model/compat|helper|helper/program|examples)/mamp-nr-")
mamp_join(mamp_source_files io "^model/io/" ${mamp_io_level})
# What is left of model/mac is for ARP, and shares the headers of IP with these.
mamp_join(mamp_source_files helper "^(model/(mac|traffic)|helper|examples)/" ${mamp_plain_level})

mamp_join(mamp_test_sources nr-tests "^test/nr/")
mamp_join(mamp_test_sources array-tests "^test/(common|array|codebook|io)/" ${mamp_plain_level})
mamp_join(mamp_test_sources link-tests "^test/(channel|phy|mac)/" ${mamp_plain_level})
mamp_join(mamp_test_sources helper-tests "^test/" ${mamp_plain_level})
