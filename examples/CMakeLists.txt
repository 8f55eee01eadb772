set(mamp_programs
    mamp-custom-solver
    mamp-failed-parts
    mamp-minimal
    mamp-online-adaptation
    mamp-remote-host
    mamp-slow-switches
    mamp-small-cells
    mamp-stock-device
    mamp-two-rays
    mamp-two-studies
    mamp-umi-layers
    mamp-umi-link-snr
    mamp-umi-terminals
    mamp-umi-throughput
    paper/mamp-approximation-error
    paper/mamp-beam-steering
    paper/mamp-beamforming-gain
    paper/mamp-pattern-comparison
    paper/mamp-training-cost
    tools/mamp-bler-curves
    tools/mamp-calibration
    tools/mamp-co-design
    tools/mamp-codebook-gain
    tools/mamp-compare-arrays
    tools/mamp-full-wave-accuracy
    tools/mamp-impedance
    tools/mamp-merge-runs
    tools/mamp-pattern
    tools/mamp-plan-runs
    tools/mamp-train-codebook
    tutorial/mamp-tutorial-cells
    tutorial/mamp-tutorial-hardware
    tutorial/mamp-tutorial-link
    tutorial/mamp-tutorial-pattern
    tutorial/mamp-tutorial-site
    tutorial/mamp-tutorial-train
)

if(mamp_nr_library)
  list(APPEND mamp_programs mamp-nr-minimal mamp-nr-umi)
endif()

if(mamp_wifi_library)
  list(APPEND mamp_programs mamp-wifi-ap)
endif()

add_compile_options(${mamp_example_level})

# The programs share a precompiled header of their own, unless the ns-3 tree was told to use none.
set(own_header "")
if(PRECOMPILE_HEADERS_ENABLED AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.16)
  set(own_header IGNORE_PCH)
endif()

foreach(source ${mamp_programs})
  get_filename_component(program ${source} NAME)
  set(libraries ${libmamp})
  if(program STREQUAL "mamp-remote-host")
    list(APPEND libraries ${libflow-monitor})
  elseif(program STREQUAL "mamp-wifi-ap")
    list(APPEND libraries ${mamp_wifi_library})
  endif()
  build_lib_example(
    ${own_header}
    NAME ${program}
    SOURCE_FILES ${source}.cc
    LIBRARIES_TO_LINK ${libraries}
  )
  if(own_header)
    mamp_precompile(${program})
  endif()
endforeach()
