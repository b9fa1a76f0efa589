cmake_minimum_required(VERSION 3.22)
project(stream_function LANGUAGES CXX)

find_package(atwood 0.2 REQUIRED)

add_executable(stream_function stream_function.cc)
target_link_libraries(stream_function PRIVATE atwood::atwood)
