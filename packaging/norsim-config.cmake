# find_package(norsim) gives:
#   norsim::norsim         the static library and the headers, for C, C++ and Verilator
#   norsim_VERILATOR_ARGS  what verilate() needs to find the modules
set(norsim_VERSION @VERSION@)
get_filename_component(_norsim_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(norsim_VERILATOR_ARGS
    -y "${_norsim_prefix}/share/norsim/hdl" --timescale 1ns/1ps -Wno-TIMESCALEMOD)

if(NOT TARGET norsim::norsim)
  add_library(norsim::norsim STATIC IMPORTED)
  set_target_properties(norsim::norsim PROPERTIES
    IMPORTED_LOCATION "${_norsim_prefix}/lib/libnorsim.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_norsim_prefix}/include"
    INTERFACE_LINK_LIBRARIES "stdc++;pthread;dl;m"
    INTERFACE_LINK_OPTIONS "LINKER:--gc-sections")
endif()
unset(_norsim_prefix)
