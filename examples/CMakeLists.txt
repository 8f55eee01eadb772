set(mamp_programs
    mamp-approximation-error
    mamp-beam-steering
    mamp-beamforming-gain
    mamp-bler-curves
    mamp-calibration
    mamp-co-design
    mamp-compare-arrays
    mamp-custom-solver
    mamp-full-wave-accuracy
    mamp-impedance
    mamp-merge-runs
    mamp-minimal
    mamp-online-adaptation
    mamp-pattern
    mamp-pattern-comparison
    mamp-remote-host
    mamp-stock-device
    mamp-train-codebook
    mamp-training-cost
    mamp-tutorial-cells
    mamp-tutorial-hardware
    mamp-tutorial-link
    mamp-tutorial-pattern
    mamp-tutorial-train
    mamp-two-rays
    mamp-two-studies
    mamp-umi-layers
    mamp-umi-link-snr
    mamp-umi-throughput
)

if(mamp_nr_library)
  list(APPEND mamp_programs mamp-nr-minimal mamp-nr-umi)
endif()

if(mamp_wifi_library)
  list(APPEND mamp_programs mamp-wifi-ap)
endif()

# The programs share a precompiled header of their own, unless the ns-3 tree was told to use none.
set(own_header "")
if(PRECOMPILE_HEADERS_ENABLED AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.16)
  set(own_header IGNORE_PCH)
endif()

foreach(program ${mamp_programs})
  set(libraries ${libmamp})
  if(program STREQUAL "mamp-remote-host")
    list(APPEND libraries ${libflow-monitor})
  elseif(program STREQUAL "mamp-wifi-ap")
    list(APPEND libraries ${mamp_wifi_library})
  endif()
  build_lib_example(
    ${own_header}
    NAME ${program}
    SOURCE_FILES ${program}.cc
    LIBRARIES_TO_LINK ${libraries}
  )
  if(own_header)
    mamp_precompile(${program})
  endif()
endforeach()
