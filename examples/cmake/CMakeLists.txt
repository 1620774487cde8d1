cmake_minimum_required(VERSION 3.13)
project(board CXX)

find_package(verilator REQUIRED)
find_package(norsim REQUIRED)

add_executable(board ../cpp/instance.cpp)
target_link_libraries(board PRIVATE norsim::norsim)
verilate(board SOURCES ../cpp/board.sv ../cpp/wb_lpc_bridge.sv
         VERILATOR_ARGS --no-timing ${norsim_VERILATOR_ARGS})
