# The residual's own sources, built again in another namespace with another number type.
file(GLOB element_sources ${PROJECT_SOURCE_DIR}/source/element/*.cc)
set(kernel_sources base/affine_map.cc base/dense.cc space/batch.cc space/layout.cc space/traces.cc
                   form/curved_kernel.cc form/weak_form.cc)
list(TRANSFORM kernel_sources PREPEND ${PROJECT_SOURCE_DIR}/source/)
function(residual_variant name type)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL residual_sample.cc ${kernel_sources} ${element_sources})
  target_compile_definitions(${name} PRIVATE atwood=${name} "ATWOOD_SIMD_TYPE=${type}")
  target_link_libraries(${name} PRIVATE atwood_settings)
  set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()
residual_variant(one_lane "std::experimental::simd<double,std::experimental::simd_abi::scalar>")
residual_variant(counting CountingNumber)
target_compile_options(counting PRIVATE -O0 -include ${CMAKE_CURRENT_SOURCE_DIR}/counting_number.h)

add_executable(benchmark_kernels EXCLUDE_FROM_ALL kernels.cc machine.cc residual_sample.cc stage_sample.cc)
target_link_libraries(benchmark_kernels PRIVATE atwood::atwood one_lane counting)

add_executable(benchmark_iterations EXCLUDE_FROM_ALL iterations.cc stage_sample.cc)
target_link_libraries(benchmark_iterations PRIVATE atwood::atwood)
