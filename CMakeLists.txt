# In contrib/mamp this is an ordinary ns-3 module. On its own it builds against an installed ns-3.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.16)
  project(mamp CXX)
  include(utils/cmake/standalone.cmake)
endif()

include(utils/cmake/dependencies.cmake)
if(mamp_missing AND PROJECT_NAME STREQUAL "mamp")
  message(FATAL_ERROR "mamp needs ${mamp_missing}")
elseif(mamp_missing)
  message(STATUS "Skipping contrib/mamp: it needs ${mamp_missing}")
  return()
endif()

# wscript-compat/wscript reads these three lists too.
# The optimised directories come first, so that the linker keeps their copies of Eigen's templates.
set(mamp_source_files
    model/array/mamp-antenna-array.cc
    model/array/mamp-antenna-view.cc
    model/array/mamp-array.cc
    model/array/mamp-codeword.cc
    model/array/mamp-coupling.cc
    model/array/mamp-dipole-antenna-model.cc
    model/array/mamp-dipole.cc
    model/array/mamp-geometry.cc
    model/array/mamp-linear-algebra.cc
    model/array/mamp-loads.cc
    model/array/mamp-quadratic-model.cc
    model/codebook/mamp-centroid-solver.cc
    model/codebook/mamp-channel-set.cc
    model/codebook/mamp-channel-source.cc
    model/codebook/mamp-codebook.cc
    model/codebook/mamp-exhaustive-solver.cc
    model/codebook/mamp-gain.cc
    model/codebook/mamp-iid-channel-source.cc
    model/codebook/mamp-kernels.cc
    model/codebook/mamp-lloyd.cc
    model/codebook/mamp-local-search-solver.cc
    model/codebook/mamp-parallel.cc
    model/codebook/mamp-perturbation-solver.cc
    model/codebook/mamp-quantizer.cc
    model/codebook/mamp-ray-sum.cc
    model/codebook/mamp-regions.cc
    model/codebook/mamp-scenario.cc
    model/codebook/mamp-state-list.cc
    model/codebook/mamp-state-model.cc
    model/codebook/mamp-stored-channel-source.cc
    model/codebook/mamp-three-gpp-channel-source.cc
    model/compat/mamp-compat.cc
    model/compat/mamp-drop-model.cc
    model/compat/mamp-phased-array-base.cc
    model/compat/mamp-three-gpp-channel-model.cc
    model/io/mamp-channel-file.cc
    model/io/mamp-channel-table.cc
    model/io/mamp-channel-tensor.cc
    model/io/mamp-codebook-file.cc
    model/io/mamp-coupling-file.cc
    model/io/mamp-csv-reader.cc
    model/io/mamp-external-program.cc
    model/io/mamp-geometry-file.cc
    model/io/mamp-input.cc
    model/io/mamp-mat.cc
    model/io/mamp-nec.cc
    model/io/mamp-npy.cc
    model/io/mamp-output-file.cc
    model/io/mamp-text.cc
    model/io/mamp-touchstone-parser.cc
    model/io/mamp-touchstone.cc
    model/link/mamp-bearer.cc
    model/link/mamp-carrier.cc
    model/link/mamp-cell.cc
    model/link/mamp-codebook-adapter.cc
    model/link/mamp-csi-estimator.cc
    model/link/mamp-energy-model.cc
    model/link/mamp-error-model.cc
    model/link/mamp-fading-link.cc
    model/link/mamp-gnb-net-device.cc
    model/link/mamp-gnb-phy.cc
    model/link/mamp-harq.cc
    model/link/mamp-ldpc-error-model.cc
    model/link/mamp-link-adaptation.cc
    model/link/mamp-mcs.cc
    model/link/mamp-net-device.cc
    model/link/mamp-phy.cc
    model/link/mamp-pilot-csi-estimator.cc
    model/link/mamp-pilot-design.cc
    model/link/mamp-proportional-fair-scheduler.cc
    model/link/mamp-round-robin-scheduler.cc
    model/link/mamp-scheduler.cc
    model/link/mamp-spectrum-channel.cc
    model/link/mamp-ue-net-device.cc
    model/link/mamp-ue-phy.cc
    helper/mamp-array-helper.cc
    helper/mamp-codebook-helper.cc
    helper/mamp-command-line.cc
    helper/mamp-csv-traces.cc
    helper/mamp-design-helper.cc
    helper/mamp-figure.cc
    helper/mamp-flag-values.cc
    helper/mamp-helper.cc
    helper/mamp-layout-helper.cc
    helper/mamp-progress.cc
    helper/mamp-saturating-traffic.cc
    helper/mamp-table.cc
    helper/mamp-umi-study.cc
)

# Headers that are not listed here are internal.
set(mamp_header_files
    model/array/mamp-antenna-array.h
    model/array/mamp-antenna-view.h
    model/array/mamp-array.h
    model/array/mamp-codeword.h
    model/array/mamp-coupling.h
    model/array/mamp-decibel.h
    model/array/mamp-dipole-antenna-model.h
    model/array/mamp-dipole.h
    model/array/mamp-error.h
    model/array/mamp-geometry.h
    model/array/mamp-limits.h
    model/array/mamp-loads.h
    model/array/mamp-quadratic-model.h
    model/codebook/mamp-centroid-solver.h
    model/codebook/mamp-channel-set.h
    model/codebook/mamp-channel-source.h
    model/codebook/mamp-codebook.h
    model/codebook/mamp-exhaustive-solver.h
    model/codebook/mamp-gain.h
    model/codebook/mamp-iid-channel-source.h
    model/codebook/mamp-lloyd.h
    model/codebook/mamp-local-search-solver.h
    model/codebook/mamp-perturbation-solver.h
    model/codebook/mamp-state-list.h
    model/codebook/mamp-stored-channel-source.h
    model/codebook/mamp-three-gpp-channel-source.h
    model/compat/mamp-energy-compat.h
    model/compat/mamp-phased-array-base.h
    model/compat/mamp-spectrum-phy-base.h
    model/compat/mamp-three-gpp-channel-model.h
    model/io/mamp-channel-file.h
    model/io/mamp-codebook-file.h
    model/io/mamp-coupling-file.h
    model/io/mamp-geometry-file.h
    model/io/mamp-nec.h
    model/io/mamp-output-file.h
    model/io/mamp-touchstone.h
    model/link/mamp-carrier.h
    model/link/mamp-codebook-adapter.h
    model/link/mamp-csi-estimator.h
    model/link/mamp-energy-model.h
    model/link/mamp-error-model.h
    model/link/mamp-gnb-net-device.h
    model/link/mamp-gnb-phy.h
    model/link/mamp-ldpc-error-model.h
    model/link/mamp-link-records.h
    model/link/mamp-mcs.h
    model/link/mamp-net-device.h
    model/link/mamp-phy.h
    model/link/mamp-pilot-csi-estimator.h
    model/link/mamp-proportional-fair-scheduler.h
    model/link/mamp-round-robin-scheduler.h
    model/link/mamp-scheduler.h
    model/link/mamp-spectrum-channel.h
    model/link/mamp-ue-net-device.h
    model/link/mamp-ue-phy.h
    helper/mamp-array-helper.h
    helper/mamp-codebook-helper.h
    helper/mamp-command-line.h
    helper/mamp-design-helper.h
    helper/mamp-figure.h
    helper/mamp-helper.h
    helper/mamp-layout-helper.h
    helper/mamp-table.h
    helper/mamp-umi-study.h
)

set(mamp_test_sources
)

include(utils/cmake/module.cmake)
mamp_write_version_header()
mamp_optimise_numerics("${mamp_source_files}")

build_lib(
  LIBNAME mamp
  SOURCE_FILES ${mamp_source_files}
  HEADER_FILES ${mamp_header_files}
  LIBRARIES_TO_LINK
    ${libantenna}
    ${libapplications}
    ${libconfig-store}
    ${libcore}
    ${libenergy}
    ${libflow-monitor}
    ${libinternet}
    ${libmobility}
    ${libnetwork}
    ${libpropagation}
    ${libspectrum}
    ${libstats}
    ${mamp_third_party}
  TEST_SOURCES ${mamp_test_sources}
  IGNORE_PCH
)
mamp_export_include_dirs()
